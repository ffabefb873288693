// Every ramp reader and the capabilities reader, and then what is done with a ramp that was read.
#include "ramp/check.h"
#include "ramp/plot.h"
#include "ramp/write.h"

namespace {

using namespace lintex;
using namespace lintex::ramp;

template <typename Action>
void IgnoreError(const Action& action) {
  try {
    action();
  } catch (const Error&) {
    return;  // Bad input is expected; anything else that escapes is a fault.
  }
}

void Use(const RampFile& file, FileFormat output) {
  const CheckedFile checked = {.check = CheckRamp(file)};
  ChecksAsJson({&checked, 1});
  const NamedRamp named = {.ramp = file.ramp};
  ToSvg(Plot({&named, 1}));
  Findings findings;
  ConvertRamp(file, {.format = output, .fit = true}, findings);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  // The size picks a format, so that a seed can be an ordinary file.
  const ByteView bytes(data, size);
  const Words<FileFormat> formats = WordsFor(FileFormat{});
  const FileFormat picked = formats[size % formats.size()].value;
  IgnoreError([&] { Use(DecodeRamp(bytes, ""), picked); });
  IgnoreError([&] { DecodeRamp(bytes, "", {.format = picked, .accept_plain_profile = true}); });
  IgnoreError([&] {
    const WriteOptions options = {.format = FileFormat::kDxgi, .device = DecodeDevice(bytes)};
    Findings findings;
    ConvertRamp({.ramp = IdentityRamp()}, options, findings);
  });
  return 0;
}
