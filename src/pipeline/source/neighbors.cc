#include "pipeline/source/neighbors.h"

#include <algorithm>
#include <cmath>

#include "findings/codes.h"
#include "pipeline/edits/edit.h"
#include "pipeline/recipe/alpha.h"
#include "pipeline/source/identify.h"
#include "pipeline/source/tiles.h"

namespace lintex {
namespace {

struct NeighborInput {
  int right;
  int down;
  const CookInput* input;
};

// A tile that touches only a corner counts where both tiles beside that corner exist.
std::vector<NeighborInput> FindNeighborInputs(const CookRequest& request, const Shape& source,
                                              const Recipe& recipe) {
  const Shape& output = recipe.output.shape;
  const bool is_filtered = !recipe.first_kept_level && (recipe.output.levels > 1 || output != source);
  const bool reaches_out =
      recipe.filter != Filter::kBox || output.width > source.width || output.height > source.height;
  if (output.pictures() > 1 || recipe.content || !is_filtered || !reaches_out) return {};
  const auto has_side = [&](int right, int down) {
    return FindNeighborInput(request, right, down) != nullptr;
  };
  std::vector<NeighborInput> found;
  for (int down = -1; down <= 1; ++down) {
    for (int right = -1; right <= 1; ++right) {
      const CookInput* input = FindNeighborInput(request, right, down);
      const bool is_corner = right != 0 && down != 0;
      if (input != nullptr && (!is_corner || (has_side(right, 0) && has_side(0, down))))
        found.push_back({right, down, input});
    }
  }
  return found;
}

// The neighbor as the only picture, with the role and the primaries that the tile's own recipe has settled.
CookRequest RequestForNeighbor(const CookInput& input, const CookRequest& own, const TextureInfo& output) {
  CookRequest request = RequestForTile(own, input);
  Evidence& evidence = request.inputs.front().context;
  evidence.forced = {output.role};
  if (!request.options.height_to_normal) evidence.tiles.reset();  // No witness need be read again.
  request.options.primaries = output.primaries;
  if (output.alpha == AlphaMode::kChannel && !request.options.input_alpha && !request.options.output_alpha)
    request.options.input_alpha = AlphaMode::kChannel;
  return request;
}

// Whether the step across the seam to a side is like the steps just inside the two pictures.
bool ContinuesInto(const Image& own, const Image& next, int right, int down) {
  constexpr int kPlaces = 64;
  constexpr float kMostRatio = 2, kSlack = 0.02F;
  // `depth` counts from the edge that faces (x, y).
  const auto at = [](const Image& image, int x, int y, int place, int depth) {
    const auto index = [&](int side, int toward) {
      const int inward = std::min(depth, side - 1);
      if (toward != 0) return toward > 0 ? side - 1 - inward : inward;
      return static_cast<int>(int64_t{side} * (2 * place + 1) / (2 * kPlaces));
    };
    return image.At(index(image.width(), x), index(image.height(), y));
  };
  float across = 0, inside = 0;
  for (int place = 0; place < kPlaces; ++place) {
    const Rgba last = at(own, right, down, place, 0), before = at(own, right, down, place, 1);
    const Rgba first = at(next, -right, -down, place, 0), after = at(next, -right, -down, place, 1);
    for (size_t c = 0; c < 3; ++c) {
      across += std::abs(last[c] - first[c]);
      inside += std::abs(last[c] - before[c]) + std::abs(first[c] - after[c]);
    }
  }
  return across <= kMostRatio * inside + kSlack * 3 * kPlaces;
}

// Tiles of one set may differ in size, depth, channels and color tags. What is wrong with a neighbor is
// reported where it is converted itself.
Edited PrepareNeighbor(Identified neighbor, const CookRequest& request, const Shape& shape, Recipe recipe) {
  FileReport unheard;
  auto [source, usage] = std::move(neighbor);
  if (source.shape.pictures() > 1) Fail("it is no flat picture");
  const TextureOptions options = WithSpaceOfFile(
      request.options, source.color, usage, request.inputs.front().name, request.helper, unheard.findings);
  const bool has_alpha = source.pixels.layout().has_alpha();
  if (recipe.normal && UsesAlpha(recipe.normal->input_layout) && !has_alpha)
    Fail("it has no alpha channel, in which its set keeps a part of the normals");
  recipe.color = ResolveColorReading(source, usage, options, unheard.findings, request.helper);
  const AlphaMode input = ResolveInputAlpha(source, usage, options, unheard.findings);
  recipe.alpha =
      ResolveAlphaHandling(source, usage, options, recipe.color, input,
                           input == AlphaMode::kNone ? input : recipe.output.alpha, unheard.findings);
  // A tile without alpha weighs nothing, so it must not find hidden color next door.
  if (input == AlphaMode::kStraight && recipe.output.alpha == AlphaMode::kNone && !options.output_alpha)
    recipe.alpha.bleed = true;
  const SampleType type = source.pixels.layout().type;
  Edited edited = ApplyEdits(std::move(source), recipe, request.simd, request.helper, unheard.findings);
  const bool fits_halves = type == SampleType::kU8 || type == SampleType::kF16;
  if (edited.source.shape != shape)
    ResampleAsLight(edited, shape, fits_halves ? SampleType::kF16 : SampleType::kF32, request.simd,
                    unheard.findings);
  return edited;
}

}  // namespace

void KeepWithinTile(const CookRequest& request, Recipe& recipe, std::vector<Finding>& findings) {
  if (TileSetOf(request) == nullptr || recipe.output.shape.faces > 1) return;
  recipe.output.wrap = Wrap::kClamp;
  if (request.options.wrap.value_or(Wrap::kClamp) != Wrap::kClamp)
    findings.push_back(
        MakeNote(FindingCode::kOptionUnused, "--wrap is unused: a tile of a UDIM set does not repeat"));
}

bool ReadsNeighbors(const CookRequest& request, const Shape& source, const Recipe& recipe) {
  return !FindNeighborInputs(request, source, recipe).empty();
}

std::vector<NeighborTile> LoadNeighbors(const CookRequest& request, const SourceImage& source,
                                        const Recipe& recipe) {
  std::vector<NeighborTile> neighbors;
  const bool is_declared = TileSetOf(request) != nullptr &&
                           std::ranges::any_of(request.inputs.front().context.uses, &ImageUse::is_tile);
  for (const NeighborInput& neighbor : FindNeighborInputs(request, source.shape, recipe)) {
    const std::string context = "its neighbor " + neighbor.input->name;
    const CookRequest of_neighbor = RequestForNeighbor(*neighbor.input, request, recipe.output);
    FileReport unheard;
    Identified next =
        WithErrorContext(context, [&] { return Identify(of_neighbor, StoredMips::kSkip, unheard); });
    // Where only the names make a set, they may be those of cards or frames, which must not bleed.
    const bool is_side = neighbor.right == 0 || neighbor.down == 0;
    if (!is_declared && is_side &&
        !ContinuesInto(source.pixels, next.source.pixels, neighbor.right, neighbor.down))
      return {};
    Edited edited = WithErrorContext(
        context, [&] { return PrepareNeighbor(std::move(next), of_neighbor, source.shape, recipe); });
    neighbors.push_back(
        {neighbor.right, neighbor.down, std::move(edited.source.pixels), std::move(edited.rest)});
  }
  return neighbors;
}

}  // namespace lintex
