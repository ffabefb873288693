// Choosing the format and the curve that a texture is stored with.
#pragma once

#include "pipeline/recipe/recipe.h"

namespace lintex {

// Throws UsageError, listing what the container can hold.
void CheckFormat(Container container, Format format);

struct StorageNeeds {
  const SourceImage& source;
  const Usage& usage;
  const TextureOptions& options;
  const ColorReading& color;
  Container container;
  AlphaMode alpha;  // That the output should have.
  const RecipeContext& context;
  std::optional<TexelFormat> exact_format;  // Of --format same.

  bool uses_alpha() const;
};

struct Storage {
  Container container = Container::kKtx2;
  Format format = Format::kU8;  // Before any compression.
  int channels = 4;
  std::optional<Compression> compression;
  Transfer transfer;
  bool is_chosen = false;  // By a preset or by default, and not named.
  std::optional<TexelFormat> exact_format;
  std::optional<Format> stands_in_for;  // The one that was wanted, if the engine or the container refused it.

  const FormatInfo& Stored() const {
    return InfoOf(container).Stores(compression ? compression->format : format);
  }
  bool HoldsAlpha() const { return channels == 4 && Stored().channels == 4; }
};

inline bool IsExact(const Usage& usage) { return usage.sampling.value == Sampling::kExact; }

// Of a sample of its texels.
bool HasValuesAboveOne(const SourceImage& source);

// Whether a material reads green or blue, which a format of one channel leaves empty.
bool ReadsBeyondRed(const Usage& usage);

// What --color-format, --normal-format or --data-format says.
std::optional<Format> FormatForRole(const TextureOptions& options, Role role);

// The formats that the options name, and the block formats that their preset may choose.
std::vector<Format> PossibleFormats(const TextureOptions& options);

// In that format, and without the others that it may move to.
Storage StorageIn(Format format, const StorageNeeds& needs);

Storage ChooseStorage(const StorageNeeds& needs);

}  // namespace lintex
