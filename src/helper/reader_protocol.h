// What lintex and its reader programs (programs/) say to each other: a request, then its reply, in turn.
#pragma once

#include <functional>

#include "codecs/helper.h"
#include "image/source_image.h"
#include "os/process.h"

namespace lintex {

struct ReadRequest {
  FileType type = FileType::kExr;
  ByteView bytes;
  Limits limits;
  bool stored_mips = false;
};

// These throw the program's own error, or os::ChannelError if there was no proper reply.
SourceImage RequestImage(const os::Channel& channel, const ReadRequest& request);
std::vector<OcioSpace> RequestOcioSpaces(const os::Channel& channel, const std::filesystem::path& config);
std::vector<float> RequestOcioColors(const os::Channel& channel, const OcioConversion& conversion,
                                     const std::vector<float>& rgb);

// What a program does for each kind of request. What they throw is passed on as the reply.
struct HelperServices {
  std::function<SourceImage(const ReadRequest&)> read;
  std::function<std::vector<OcioSpace>(const std::filesystem::path& config)> list_ocio_spaces;
  std::function<void(const OcioConversion&, std::span<float> rgb)> convert_ocio_colors;
};

// Answers requests until the channel closes.
void Serve(const os::Channel& channel, const HelperServices& services);

}  // namespace lintex
