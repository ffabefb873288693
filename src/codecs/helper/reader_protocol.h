// What lintex and its reader programs (programs/) say to each other: a request, then its reply, in turn.
#pragma once

#include <functional>

#include "image/source_image.h"
#include "os/process.h"

namespace lintex {

struct ReadRequest {
  FileType type = FileType::kExr;
  ByteView bytes;
  Limits limits;
  bool stored_mips = false;
};

// Throws the reader's own error, or os::ChannelError if there was no proper reply.
SourceImage RequestImage(const os::Channel& channel, const ReadRequest& request);

// Answers requests until the channel closes. What `read` throws is passed on as the reply.
void ServeImages(const os::Channel& channel, const std::function<SourceImage(const ReadRequest&)>& read);

}  // namespace lintex
