// What lintex and its reader programs (programs/) say to each other. A program starts with a greeting; then
// come a request and its reply, in turn.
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

// Whether the program that has just started is of this build. Throws os::ChannelError if it never greets.
bool ReceiveGreeting(const os::Channel& channel);

// These throw the program's own error, or os::ChannelError if there was no proper reply.
SourceImage RequestImage(const os::Channel& channel, const ReadRequest& request);
Buffer RequestWebp(const os::Channel& channel, const WebpSettings& settings, ByteView texels);
std::vector<OcioSpace> RequestOcioSpaces(const os::Channel& channel, const std::filesystem::path& config);
std::vector<std::filesystem::path> RequestOcioFiles(const os::Channel& channel,
                                                    const std::filesystem::path& config);
std::string RequestOcioSpaceOfFile(const os::Channel& channel, const std::filesystem::path& config,
                                   const std::filesystem::path& file);
std::vector<float> RequestOcioColors(const os::Channel& channel, const OcioConversion& conversion,
                                     const std::vector<float>& rgb);

// What a program does for each kind of request. What they throw is passed on as the reply.
struct HelperServices {
  std::function<SourceImage(const ReadRequest&)> read;
  std::function<Buffer(const WebpSettings&, ByteView texels)> write_webp;
  std::function<std::vector<OcioSpace>(const std::filesystem::path& config)> list_ocio_spaces;
  std::function<std::vector<std::filesystem::path>(const std::filesystem::path& config)> list_ocio_files;
  std::function<std::string(const std::filesystem::path& config, const std::filesystem::path& file)>
      apply_ocio_file_rules;
  std::function<void(const OcioConversion&, std::span<float> rgb)> convert_ocio_colors;
};

// Greets, and answers requests until the channel closes.
void Serve(const os::Channel& channel, const HelperServices& services);

}  // namespace lintex
