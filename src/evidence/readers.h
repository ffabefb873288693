// The table of material readers, and the reading of a file for one of them.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "base/text.h"
#include "evidence/material.h"
#include "os/buffer.h"

namespace lintex {

std::span<const MaterialReader* const> MaterialReaders();

// The first reader of this kind that takes such a file, or null. `name` is as in MaterialSource. Without
// `start`, the first bytes of the file, only the name is judged.
const MaterialReader* FindMaterialReader(MaterialKind kind, std::string_view name,
                                         std::optional<ByteView> start = {});

// MaterialSource::name for a file.
std::string MaterialName(const fs::path& path);

// How many bytes ReadMaterialText gives. Throws if the file cannot be read.
uint64_t MaterialTextSize(const fs::path& path, const MaterialReader& reader);

// The bytes that the reader parses. Throws the cause, without reading it all, for a file that is over the
// reader's limit or starts with zeros.
Buffer ReadMaterialText(const fs::path& path, const MaterialReader& reader);

}  // namespace lintex
