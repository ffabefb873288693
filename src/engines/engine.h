// What each engine loads, and how its materials read it. One table in table.cc says it all.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engines/lighting.h"
#include "image/container.h"

namespace lintex {

// What a loader takes beyond a flat picture without supercompression, and what it asks of a file.
enum LoaderTrait : uint32_t {
  kTakesCubes = 1 << 0,
  kTakesArrays = 1 << 1,
  kTakesCubeArrays = 1 << 2,
  kTakesVolumes = 1 << 3,
  kTakesZstd = 1 << 4,
  kTakesZlib = 1 << 5,
  kTakesLegacyHeader = 1 << 6,  // Of DDS, like the next.
  kTakesDx10Header = 1 << 7,

  kNeedsWholeBlocks = 1 << 8,  // In level 0.
  kNeedsPow2ForMips = 1 << 9,  // It miscounts the levels of other sizes.
  kNeedsFullChain = 1 << 10,   // Or one level.
  kNeedsOneLevel = 1 << 11,
  kNeedsTwoRows = 1 << 12,        // It makes a 1D texture of one, which no material takes.
  kNeedsLittleEndian = 1 << 13,   // Of KTX 1, like the next.
  kNeedsFilamentType = 1 << 14,   // See SourceImage::has_filament_type.
  kNeedsStraightAlpha = 1 << 15,  // It knows neither DXT2 nor DXT4.

  // It is not the engine's usual way, and takes other code to load. So it is chosen only if its container is
  // named, or if no other loader takes a texture of that kind.
  kIsSideDoor = 1 << 16,
};

// A kind of file that an engine loads.
struct Loader {
  Container container;
  // Layouts of the table of formats, parted by spaces. One stands for its UNORM and sRGB rows, unless a colon
  // names another: "BC7", "BC7:UNORM", "R16:SFLOAT". A star stands for any ending: "ASTC_*".
  std::string formats;
  uint32_t traits = 0;
  // If set, what goes wrong with these files although they load. It follows the engine's name.
  std::string_view flaw;

  bool Has(uint32_t trait) const { return (traits & trait) == trait; }
  bool Lists(const TexelFormat& format) const;
};

// How the engine's standard materials read a texture. They all take normals as 2 * texel - 1.
struct Materials {
  Channel roughness = Channel::kRed;
  Channel occlusion = Channel::kRed;
  bool rebuild_z = false;            // Of a normal map that has two channels.
  bool take_bc3_for_dxt5nm = false;  // A normal map in BC3 is read with X in alpha.
};

struct EngineInfo {
  Engine engine;
  std::string_view name;
  std::vector<Loader> loaders;         // Where two would do, the first is chosen.
  std::optional<Materials> materials;  // Unset where all shaders are the user's own.
  // A setting or the material's slot says whether a texture is sRGB, whatever the file's format does.
  bool ignores_srgb_tag = false;
  std::vector<Container> in_models;  // What it takes as the images of a glTF model; the first is chosen.
  int largest_side = 16384;
  Lighting lighting;
};

std::span<const EngineInfo> AllEngines();
const EngineInfo& InfoOf(Engine engine);  // Not for Engine::kNone.

}  // namespace lintex
