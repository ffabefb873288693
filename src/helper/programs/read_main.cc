// lintex-read: decodes EXR, TIFF and WebP, and encodes WebP, for the lintex that started it.
#include "helper/programs/readers.h"
#include "helper/reader_protocol.h"

namespace lintex {
namespace {

SourceImage ReadByType(const ReadRequest& request) {
  if (request.type == FileType::kExr) return ReadExr(request);
  if (request.type == FileType::kTiff) return ReadTiff(request);
  if (request.type == FileType::kWebp) return ReadWebp(request);
  Fail("no reader for {}", Name(request.type));
}

}  // namespace
}  // namespace lintex

int main() {
  lintex::Serve(lintex::os::ConnectToParent(), {.read = lintex::ReadByType, .write_webp = lintex::WriteWebp});
}
