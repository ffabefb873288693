// Choosing a container and a header that an engine loads, and saying what it would load instead.
#pragma once

#include "engines/judge.h"
#include "lintex/options.h"

namespace lintex {

// Null unless the options name one.
const EngineInfo* EngineOf(const TextureOptions& options);

// Whether they name an engine that has standard materials.
bool HasMaterials(const TextureOptions& options);

// What is known of a texture before it is decoded, which is when its output must be named.
struct TextureOutline {
  Shape shape;  // Only its kind counts.
  bool has_floats = false;
  bool may_be_exact = false;  // Its sampling, so that it wants a plain format.
  std::optional<Role> role;   // If set, the formats that are named for other roles do not count.
  bool is_for_precision =
      false;  // Its floats are no HDR, so a preset gives it the formats of any other texture.
};

// The one that the options name. Else the first in which their engine loads the named formats, or the
// preset's. Else KTX2.
Container ContainerOf(const TextureOptions& options, const TextureOutline& outline = {});

struct JudgedStyle {
  FileStyle style;
  Judgment judgment;
};

// `style`, or the same with the other DDS header or without the sRGB tag, if the engine is better served by
// that. The header stays as it is unless `is_header_open`.
JudgedStyle BestStyleFor(const EngineInfo& engine, const TextureInfo& info, const FileStyle& style,
                         bool is_header_open);

// What a stand-in must have in common with the format that is wanted.
enum class Likeness {
  kNearest,
  kLossless,  // If that is a plain one, it holds all its values. For color, its range is enough.
};

// The flags that store a texture like `wanted` in the nearest format that the engine loads without a flaw:
// "--format rgb9e5", or "--format f16 --container dds". Empty if there is none. `flag` is "--format" or a
// role's.
std::string FlagsThatLoad(const EngineInfo& engine, const TextureInfo& wanted, Container container,
                          std::string_view flag = "--format", Likeness likeness = Likeness::kNearest);

// Throws UsageError if the options name a container or a format that their engine does not load.
void CheckEngineOptions(const TextureOptions& options);

}  // namespace lintex
