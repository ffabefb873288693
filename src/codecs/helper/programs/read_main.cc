// lintex-read: decodes EXR, TIFF and WebP for the lintex that started it.
#include "codecs/helper/programs/readers.h"
#include "codecs/helper/reader_protocol.h"

int main() {
  using namespace lintex;
  ServeImages(os::ConnectToParent(), [](const ReadRequest& request) {
    if (request.format == "EXR") return ReadExr(request.bytes, request.limits);
    if (request.format == "TIFF") return ReadTiff(request.bytes, request.limits);
    if (request.format == "WebP") return ReadWebp(request.bytes, request.limits);
    Fail("no reader for {}", request.format);
  });
}
