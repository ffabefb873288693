// Every ramp reader and the capabilities reader, and then what is done with a ramp that was read.
#include "fuzz/targets.h"
#include "ramp/check.h"
#include "ramp/plot.h"
#include "ramp/write.h"

namespace lintex::test {
namespace {

using namespace ramp;

void Use(const RampFile& file, FileFormat output) {
  const CheckedFile checked = {.check = CheckRamp(file)};
  ChecksAsJson({&checked, 1});
  const NamedRamp named = {.ramp = file.ramp};
  ToSvg(Plot({&named, 1}));
  Findings findings;
  ConvertRamp(file, {.format = output, .fit = true}, findings);
}

}  // namespace

void FuzzRamp(ByteView bytes) {
  // The size picks a format, so that a seed can be an ordinary file.
  const Words<FileFormat> formats = WordsFor(FileFormat{});
  const FileFormat picked = formats[bytes.size() % formats.size()].value;
  IgnoreError([&] { Use(DecodeRamp(bytes, ""), picked); });
  IgnoreError([&] { DecodeRamp(bytes, "", {.format = picked, .accept_plain_profile = true}); });
  IgnoreError([&] {
    const WriteOptions options = {.format = FileFormat::kDxgi, .device = DecodeDevice(bytes)};
    Findings findings;
    ConvertRamp({.ramp = IdentityRamp()}, options, findings);
  });
}

}  // namespace lintex::test
