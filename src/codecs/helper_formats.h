// Recognizing the rarer formats, which only a Helper can decode.
#pragma once

#include "codecs/decode.h"

namespace lintex {

// `extension` is in lower case, with its dot.
bool IsRareType(FileType type);
std::optional<FileType> RareTypeOfContent(ByteView bytes);
std::optional<FileType> RareTypeOfExtension(std::string_view extension);

}  // namespace lintex
