#include "fuzz/targets.h"

#include <cstdlib>
#include <utility>

#include "codecs/astc_file.h"
#include "codecs/bmp.h"
#include "codecs/cube.h"
#include "codecs/dds.h"
#include "codecs/exif.h"
#include "codecs/hdr.h"
#include "codecs/ktx.h"
#include "codecs/ktx2.h"
#include "codecs/png.h"
#include "codecs/pnm.h"
#include "codecs/psd.h"
#include "codecs/tga.h"
#include "evidence/readers.h"
#include "evidence/texture_name.h"
#include "options/rules_parser.h"

namespace lintex::test {
namespace {

template <SourceImage (*kDecode)(ByteView, const DecodeOptions&)>
void FuzzDecoder(ByteView bytes) {
  IgnoreError([&] {
    // Small limits keep each run quick.
    const SourceImage image =
        kDecode(bytes, {.limits = {.side = 1024, .texels = 1 << 16}, .stored_mips = true});
    const Shape& shape = image.shape;
    if (image.pixels.width() != shape.width || image.pixels.height() != shape.height * shape.pictures())
      std::abort();
  });
}

// With room for the table that curves are folded into.
void FuzzCube(ByteView bytes) {
  EstimateCubeSize(bytes);
  IgnoreError([&] { DecodeCube(bytes, {.limits = {.texels = 65 * 65 * 65}}); });
}

// These functions never throw, whatever the bytes are.
void FuzzExif(ByteView bytes) {
  const int orientation = ReadExifOrientation(bytes);
  if (orientation < 1 || orientation > 8) std::abort();
  ExifSaysAdobeRgb(bytes);
}

void FuzzMaterials(ByteView bytes) {
  // The input is also the first file that it includes.
  bool has_included = false;
  const auto include = [&](const std::string&) {
    return std::exchange(has_included, true) ? std::nullopt
                                             : std::optional(Bytes(bytes.begin(), bytes.end()));
  };
  for (const MaterialReader* reader : MaterialReaders()) {
    IgnoreError([&] {
      for (const MaterialImage& image : reader->parse({bytes, "materials/input", include}))
        ParseTextureName(image.name);
    });
  }
}

void FuzzRules(ByteView bytes) {
  try {
    ParseRules(bytes, "lintex.toml");
  } catch (const UsageError&) {
    return;  // The only right answer to bad rules.
  }
}

}  // namespace

FuzzTarget FindFuzzTarget(std::string_view name) {
  constexpr std::pair<std::string_view, FuzzTarget> kTargets[] = {{"astc", FuzzDecoder<DecodeAstcFile>},
                                                                  {"bmp", FuzzDecoder<DecodeBmp>},
                                                                  {"cube", FuzzCube},
                                                                  {"dds", FuzzDecoder<DecodeDds>},
                                                                  {"exif", FuzzExif},
                                                                  {"gltf", FuzzGltf},
                                                                  {"hdr", FuzzDecoder<DecodeHdr>},
                                                                  {"ktx", FuzzDecoder<DecodeKtx>},
                                                                  {"ktx2", FuzzDecoder<DecodeKtx2>},
                                                                  {"materials", FuzzMaterials},
                                                                  {"png", FuzzDecoder<DecodePng>},
                                                                  {"pnm", FuzzDecoder<DecodePnm>},
                                                                  {"psd", FuzzDecoder<DecodePsd>},
                                                                  {"ramp", FuzzRamp},
                                                                  {"rules", FuzzRules},
                                                                  {"tga", FuzzDecoder<DecodeTga>}};
  for (const auto& [known, target] : kTargets) {
    if (known == name) return target;
  }
  Fail("there is no fuzz target '{}'", name);
}

}  // namespace lintex::test
