// docs/engines.md gives the version of each engine that its rows hold for, and whether it was run or read.
#include "base/text.h"
#include "engines/engine.h"

namespace lintex {
namespace {

std::string AllOf(std::initializer_list<std::string_view> lists) { return Join(lists, " "); }

constexpr std::string_view kHalfRows = "R16:SFLOAT R16G16:SFLOAT R16G16B16A16:SFLOAT";
constexpr std::string_view kFloatRows = "R32:SFLOAT R32G32:SFLOAT R32G32B32A32:SFLOAT";
constexpr std::string_view kRgbaFloatRows = "R16G16B16A16:SFLOAT R32G32B32A32:SFLOAT";
constexpr std::string_view kPackedFloatRows = "R9G9B9E5:UFLOAT R11G11B10:UFLOAT";
constexpr std::string_view kShortRows = "R16 R16G16 R16G16B16A16";
constexpr std::string_view kSignedByteRows = "R8:SNORM R8G8:SNORM R8G8B8A8:SNORM";
constexpr std::string_view kIntegerRows =
    "R8:UINT R8G8:UINT R8G8B8A8:UINT R8:SINT R8G8:SINT R8G8B8A8:SINT "
    "R16:UINT R16G16:UINT R16G16B16A16:UINT R16:SINT R16G16:SINT R16G16B16A16:SINT "
    "R32:UINT R32G32:UINT R32G32B32A32:UINT R32:SINT R32G32:SINT R32G32B32A32:SINT";
constexpr std::string_view kS3tcRows = "BC1 BC1_RGB BC2 BC3";
constexpr std::string_view kRgtcRows = "BC4 BC5 BC4:SNORM BC5:SNORM";
constexpr std::string_view kBptcRows = "BC7 BC6H:UFLOAT BC6H:SFLOAT";
constexpr std::string_view kEtcRows = "ETC2_* EAC_* EAC_*:SNORM";
constexpr std::string_view kBasisRows = "UASTC_* ETC1S_*";

constexpr uint32_t kAnyDdsHeader = kTakesLegacyHeader | kTakesDx10Header;
constexpr uint32_t kAnyLayers = kTakesCubes | kTakesArrays | kTakesCubeArrays;
// What a DDS reader needs that halves sizes and counts blocks without rounding as the format does.
constexpr uint32_t kSimpleDdsSizes = kNeedsWholeBlocks | kNeedsPow2ForMips | kNeedsFullChain;

// Browsers and engines narrow a PNG file of 16 bits to 8.
std::vector<Loader> WithImages(std::vector<Loader> loaders, std::initializer_list<Container> images) {
  for (const Container image : images) {
    const bool holds_floats = HoldsFormat(image, Format::kF32);
    loaders.push_back(
        {image, std::string(holds_floats ? kRgbaFloatRows : "R8G8B8A8"), kIsSideDoor | kNeedsOneLevel});
  }
  return loaders;
}

// clang-format off
EngineInfo Godot3() {
  using enum Container;
  constexpr uint32_t kOfDds = kTakesLegacyHeader | kSimpleDdsSizes;
  return {.engine = Engine::kGodot3, .name = "godot3",
          .loaders = WithImages({
              {kDds, AllOf({kS3tcRows, "BC4 BC5"}), kOfDds | kNeedsStraightAlpha},
              {kDds, "R8G8B8A8 B8G8R8A8 R8G8B8 B8G8R8 B5G6R5 B5G5R5A1", kOfDds},
          }, {kPng, kWebp, kJpeg, kTga, kHdr}),
          .materials = Materials{.rebuild_z = true}, .ignores_srgb_tag = true, .in_models = {kPng, kJpeg}};
}

EngineInfo Godot4() {
  using enum Container;
  const std::string floats = AllOf({kHalfRows, kFloatRows, "R32G32B32:SFLOAT R9G9B9E5:UFLOAT"});
  const std::string in_dds = AllOf({floats, "R8 R8G8B8A8 B8G8R8A8:UNORM R8G8B8 B8G8R8 B5G6R5 B5G5R5A1 B4G4R4A4 A8 R8A8"});
  const std::string in_ktx = AllOf({floats, "R8:UNORM BC1:UNORM BC1_RGB:UNORM BC2:UNORM BC3:UNORM BC4 BC5 BC6H:UFLOAT BC7:UNORM",
                                    "ASTC_4x4 ASTC_8x8"});
  constexpr uint32_t kOfKtx2 = kTakesZstd | kTakesZlib | kNeedsFullChain;
  constexpr std::string_view kDarkens = "decodes the sRGB of such a file twice, which darkens it";
  return {.engine = Engine::kGodot4, .name = "godot4",
          .loaders = WithImages({
              {kDds, AllOf({in_dds, kS3tcRows, "BC4 BC5", kBptcRows}), kAnyDdsHeader | kAnyLayers | kSimpleDdsSizes},
              {kDds, in_dds, kAnyDdsHeader | kTakesVolumes | kNeedsOneLevel},
              {kDds, "R8G8", kTakesDx10Header | kAnyLayers | kSimpleDdsSizes, "takes its red for gray and its green for alpha"},
              {kKtx2, AllOf({in_ktx, "BC6H:SFLOAT UASTC_*:UNORM ETC1S_*:UNORM"}), kOfKtx2},
              {kKtx2, "R8G8B8:SRGB R8G8B8A8:SRGB UASTC_*:SRGB ETC1S_*:SRGB", kOfKtx2, kDarkens},
              {kKtx, AllOf({floats, "R8G8B8A8:UNORM BC1:UNORM BC1_RGB:UNORM BC2:UNORM BC3:UNORM BC4 BC5 BC6H:UFLOAT BC7:UNORM",
                            "ASTC_4x4 ASTC_8x8"}), kNeedsFullChain | kIsSideDoor},
              {kKtx, "R8G8B8:SRGB R8G8B8A8:SRGB", kNeedsFullChain | kIsSideDoor, kDarkens},
          }, {kPng, kWebp, kJpeg, kTga, kHdr, kExr}),
          .materials = Materials{.rebuild_z = true}, .ignores_srgb_tag = true, .in_models = {kWebp, kPng, kJpeg, kKtx2}};
}

EngineInfo Bevy() {
  using enum Container;
  const std::string plain = AllOf({"R8 R8G8 R8G8B8A8 B8G8R8A8", kShortRows, kHalfRows, kFloatRows, kPackedFloatRows,
                                   kSignedByteRows, kIntegerRows});
  const std::string bc = AllOf({kS3tcRows, kRgtcRows, kBptcRows});
  constexpr uint32_t kOfKtx2 = kTakesZstd | kTakesZlib | kAnyLayers;
  return {.engine = Engine::kBevy, .name = "bevy",
          .loaders = WithImages({
              {kKtx2, AllOf({plain, "R8G8B8"}), kOfKtx2 | kTakesVolumes | kNeedsTwoRows},
              {kKtx2, AllOf({bc, kEtcRows, "ASTC_* ASTC_*:SFLOAT UASTC_*"}), kOfKtx2 | kNeedsWholeBlocks},
              {kDds, AllOf({plain, "R10G10B10A2"}), kTakesDx10Header | kAnyLayers | kTakesVolumes | kNeedsTwoRows | kIsSideDoor},
              {kDds, AllOf({"R8G8B8A8 B8G8R8A8", kHalfRows, kFloatRows}), kTakesLegacyHeader | kTakesCubes | kNeedsTwoRows | kIsSideDoor},
              {kDds, bc, kAnyDdsHeader | kAnyLayers | kNeedsWholeBlocks | kIsSideDoor},
          }, {kPng, kWebp, kJpeg, kTga, kHdr, kExr}),
          .materials = Materials{.roughness = Channel::kGreen, .rebuild_z = true}, .ignores_srgb_tag = true,
          .in_models = {kPng, kJpeg}};
}

// The API itself. The program brings a reader of the container, and the decoders of Zstandard and Basis Universal.
EngineInfo WebGpu() {
  using enum Container;
  const std::string plain = AllOf({"R8:UNORM R8G8:UNORM R8G8B8A8 B8G8R8A8 R10G10B10A2", kHalfRows, kFloatRows, kPackedFloatRows,
                                   kSignedByteRows, kIntegerRows});
  const std::string blocks = AllOf({kS3tcRows, kRgtcRows, kBptcRows, kEtcRows, "ASTC_*", kBasisRows});
  std::vector<Loader> loaders;
  for (const Container container : {kKtx2, kDds, kKtx, kAstc}) {
    const uint32_t traits = kAnyLayers | kAnyDdsHeader | kTakesZstd | kTakesZlib | (container == kKtx2 ? 0U : uint32_t{kIsSideDoor});
    loaders.push_back({container, plain, traits | kTakesVolumes});
    loaders.push_back({container, blocks, traits | kNeedsWholeBlocks});
  }
  return {.engine = Engine::kWebGpu, .name = "webgpu", .loaders = WithImages(loaders, {kPng, kWebp, kJpeg}),
          .in_models = {kKtx2, kWebp, kPng, kJpeg}, .largest_side = 8192};
}

EngineInfo Three() {
  using enum Container;
  constexpr uint32_t kOfDds = kTakesCubes | kNeedsWholeBlocks | kIsSideDoor;
  return {.engine = Engine::kThree, .name = "three",
          .loaders = WithImages({
              {kKtx2, AllOf({"R8:UNORM R8G8:UNORM R8G8B8A8", kHalfRows, kFloatRows, kPackedFloatRows}), kTakesZstd | kTakesVolumes},
              {kKtx2, AllOf({"BC1 BC1_RGB BC3 BC7", kRgtcRows}), kTakesZstd | kTakesCubes | kNeedsWholeBlocks},
              {kKtx2, "ASTC_4x4 ASTC_6x6 ETC2_RGB:SRGB ETC2_RGBA:SRGB EAC_* EAC_*:SNORM", kTakesZstd | kTakesCubes},
              {kKtx2, std::string(kBasisRows), kTakesZstd | kTakesCubes | kTakesArrays | kNeedsWholeBlocks},
              {kDds, "BC1_RGB BC2 BC3 B8G8R8A8", kTakesLegacyHeader | kOfDds | kNeedsStraightAlpha},
              {kDds, "BC6H:UFLOAT BC6H:SFLOAT", kTakesDx10Header | kOfDds},
              {kKtx, "BC1:UNORM BC1_RGB:UNORM BC2:UNORM BC3:UNORM BC7:UNORM BC6H:UFLOAT", kNeedsWholeBlocks | kIsSideDoor},
              {kKtx, "ETC1 ETC2_RGB:UNORM ETC2_RGBA:UNORM ASTC_*:UNORM", kIsSideDoor},
          }, {kPng, kWebp, kJpeg, kTga, kHdr, kExr}),
          .materials = Materials{.roughness = Channel::kGreen, .rebuild_z = true}, .in_models = {kKtx2, kWebp, kPng, kJpeg},
          .lighting = {.mapping = RoughnessMapping::kQuadratic, .centers_on_minus_x = true, .negates_x = true}};
}

EngineInfo Babylon() {
  using enum Container;
  constexpr uint32_t kOfDds = kTakesCubes | kSimpleDdsSizes;
  return {.engine = Engine::kBabylon, .name = "babylon",
          .loaders = WithImages({
              {kKtx2, std::string(kBasisRows), kTakesZstd | kNeedsWholeBlocks},
              {kKtx, AllOf({"BC1:UNORM BC1_RGB BC2 BC3", kBptcRows}), kNeedsFullChain | kNeedsWholeBlocks},
              {kKtx, AllOf({kEtcRows, "ETC1 ASTC_*"}), kNeedsFullChain},
              {kDds, AllOf({kS3tcRows, "R8"}), kTakesLegacyHeader | kOfDds | kNeedsStraightAlpha},
              {kDds, std::string(kRgbaFloatRows), kAnyDdsHeader | kOfDds},
              {kDds, "R8G8B8A8 B8G8R8A8", kTakesLegacyHeader | kOfDds, "takes a color channel of such a file for its alpha"},
          }, {kPng, kWebp, kJpeg, kTga, kHdr, kExr}),
          .materials = Materials{.roughness = Channel::kGreen}, .ignores_srgb_tag = true, .in_models = {kKtx2, kWebp, kPng, kJpeg},
          .lighting = {.mapping = RoughnessMapping::kLogarithmic, .harmonics = HarmonicsForm::kPolynomial}};
}

EngineInfo PlayCanvas() {
  using enum Container;
  constexpr uint32_t kOfKtx = kTakesCubes | kNeedsLittleEndian;
  return {.engine = Engine::kPlayCanvas, .name = "playcanvas",
          .loaders = WithImages({
              {kKtx2, std::string(kBasisRows), kTakesZstd | kTakesCubes},
              {kKtx, "BC1_RGB:UNORM BC2:UNORM BC3:UNORM", kOfKtx | kNeedsWholeBlocks},
              {kKtx, "ETC1 ETC2_RGB:UNORM ETC2_RGBA:UNORM R8G8B8A8 R11G11B10:UFLOAT", kOfKtx},
              {kDds, AllOf({"BC1_RGB BC3 R8G8B8A8", kRgbaFloatRows}), kTakesLegacyHeader | kTakesCubes | kSimpleDdsSizes | kNeedsStraightAlpha},
          }, {kPng, kWebp, kJpeg, kHdr}),
          .materials = Materials{.roughness = Channel::kGreen, .occlusion = Channel::kGreen, .take_bc3_for_dxt5nm = true},
          .ignores_srgb_tag = true, .in_models = {kKtx2, kWebp, kPng, kJpeg},
          .lighting = {.roughest_level = 5, .harmonics = HarmonicsForm::kPolynomialXyz, .negates_x = true}};
}

EngineInfo Filament() {
  using enum Container;
  constexpr uint32_t kOfKtx = kTakesCubes | kNeedsLittleEndian;
  return {.engine = Engine::kFilament, .name = "filament",
          .loaders = WithImages({
              {kKtx2, std::string(kBasisRows), kTakesZstd | kNeedsWholeBlocks},
              {kKtx, AllOf({"R8:UNORM R8G8:UNORM R8G8B8 R8G8B8A8", kHalfRows, kFloatRows}), kOfKtx},
              {kKtx, std::string(kEtcRows), kNeedsLittleEndian},
              {kKtx, "BC1:UNORM BC1_RGB:UNORM BC2:UNORM BC3:UNORM", kNeedsLittleEndian | kNeedsWholeBlocks},
              {kKtx, "R11G11B10:UFLOAT", kOfKtx | kNeedsFilamentType},
          }, {kPng, kJpeg}),
          .materials = Materials{.roughness = Channel::kGreen}, .in_models = {kKtx2, kPng, kJpeg},
          .lighting = {.mapping = RoughnessMapping::kQuadratic, .harmonics = HarmonicsForm::kPolynomial, .mirrors_faces = true}};
}

EngineInfo Love() {
  using enum Container;
  return {.engine = Engine::kLove, .name = "love",
          .loaders = WithImages({
              {kDds, AllOf({kS3tcRows, kRgtcRows, kBptcRows}), kAnyDdsHeader | kNeedsFullChain},
              {kDds, AllOf({"R8 R8G8 R8G8B8A8 B8G8R8A8 R10G10B10A2 R11G11B10:UFLOAT", kShortRows, kHalfRows, kFloatRows}), kAnyDdsHeader},
              {kKtx, AllOf({"BC1_RGB BC2 BC3", kRgtcRows, kBptcRows, kEtcRows, "ETC1 ASTC_*"}), kNeedsFullChain},
              {kAstc, "ASTC_*"},
          }, {kPng, kJpeg, kTga, kHdr, kExr}),
          .ignores_srgb_tag = true, .in_models = {kPng, kJpeg}};
}

EngineInfo Direct3d9() {
  using enum Container;
  constexpr uint32_t kOfDds = kTakesLegacyHeader | kTakesCubes | kTakesVolumes | kNeedsWholeBlocks;
  return {.engine = Engine::kD3d9, .name = "d3d9",
          .loaders = WithImages({
              {kDds, AllOf({kS3tcRows, "R8 A8 R8A8 B5G5R5 R8G8B8A8 B8G8R8A8 B8G8R8X8 B8G8R8 B5G6R5 B5G5R5A1 B4G4R4A4 R10G10B10A2 B10G10R10A2",
                            "R8G8:SNORM R8G8B8A8:SNORM R16G16:SNORM R16G16B16A16:SNORM", kShortRows, kHalfRows, kFloatRows}), kOfDds},
              {kDds, "BC4", kOfDds, "has ATI1 only as an extension of some drivers"},
              {kDds, "BC5", kOfDds, "has ATI2 only as an extension of some drivers, and most exchange its red and green"},
          }, {kPng, kJpeg, kTga, kHdr}),
          .ignores_srgb_tag = true, .in_models = {kPng, kJpeg}};
}
// clang-format on

}  // namespace

std::span<const EngineInfo> AllEngines() {
  static const EngineInfo table[] = {Godot3(),  Godot4(),     Bevy(),     WebGpu(), Three(),
                                     Babylon(), PlayCanvas(), Filament(), Love(),   Direct3d9()};
  return table;
}

}  // namespace lintex
