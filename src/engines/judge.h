// Whether an engine loads a file, and whether its materials then get the right values. The files that lintex
// is about to write and those that `check` has read are judged alike.
#pragma once

#include "codecs/encode.h"
#include "engines/engine.h"

namespace lintex {

// What a loader sees of a file.
struct TextureFile {
  Container container = Container::kKtx2;
  TexelFormat format;
  Shape shape;
  int levels = 1;
  Supercompression supercompression = Supercompression::kNone;
  bool has_legacy_header = false;
  bool is_premultiplied = false;
  bool is_big_endian = false;
  bool has_filament_type = false;
  bool is_rearranged = false;  // See SourceImage::was_rearranged.
};

// The container must hold the format.
TextureFile FileToWrite(const TextureInfo& info, const FileStyle& style);
// Of a source in a GPU container.
TextureFile FileAsRead(const SourceImage& source);

// In the order in which they are looked for. Those from kTooLarge on are a matter of size or levels alone.
enum class Obstacle {
  kContainer,
  kFormat,
  kHeader,
  kShape,
  kSupercompression,
  kTooLarge,
  kOneRow,
  kMips,
  kNotPow2,
  kPartialBlocks,
  kPartialChain,
  kNone,
};

struct Judgment {
  Obstacle obstacle = Obstacle::kContainer;
  const Loader* loader = nullptr;  // The one that loads it, or else comes nearest.

  bool Loads() const { return obstacle == Obstacle::kNone; }
  bool LoadsAtSomeSize() const { return obstacle >= Obstacle::kTooLarge; }
  bool HasFlaw() const { return loader != nullptr && !loader->flaw.empty(); }
  // One that can be made to load, and without a flaw, is better than any other.
  bool IsBetterThan(const Judgment& other) const;
};

Judgment JudgeFile(const EngineInfo& engine, const TextureFile& file);

// "three does not load BC6H_UFLOAT from ktx2 files". For a file that does not load.
std::string DescribeObstacle(const EngineInfo& engine, const TextureFile& file, Obstacle obstacle);

// What the materials will read a texture for.
struct TextureUse {
  Role role = Role::kColor;
  bool is_occlusion_or_height = false;
  bool is_read_in_red = false;  // The user or a material has said so.
  bool has_x_in_alpha = false;  // Of a normal map.
};

// For a file that loads: a sentence on what the engine gets wrong, or "".
std::string DescribeMisreading(const EngineInfo& engine, const TextureFile& file, const Judgment& judgment,
                               const TextureUse& use);

}  // namespace lintex
