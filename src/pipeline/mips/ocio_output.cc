#include "pipeline/mips/ocio_output.h"

#include "findings/value_faults.h"
#include "pipeline/mips/dither.h"
#include "pipeline/mips/plane_rows.h"

namespace lintex {
namespace {

// The same recipe, up to linear RGBA floats in the primaries of the config's linear space.
Recipe LinearRecipe(Recipe recipe) {
  const Chromaticities wanted = ChromaticitiesOf(recipe.output.primaries.value());
  const Chromaticities& linear = recipe.ocio_output.value().link.linear_primaries;
  if (wanted != linear) {
    const Matrix3 onward = RgbToRgb(wanted, linear);
    recipe.color.matrix = recipe.color.matrix ? Multiply(onward, *recipe.color.matrix) : onward;
  }
  recipe.output.format = Format::kF32;
  recipe.output.channels = 4;
  recipe.output.transfer = kLinear;
  recipe.compression.reset();
  recipe.file = {};
  recipe.dither = false;
  return recipe;
}

void PackLevel(const Image& values, int level, const Conditioning& how, Texture& texture,
               ValueFaults& faults) {
  const TextureInfo& info = texture.info;
  const kernels::RowKernels kernels(how.simd);
  const auto width = static_cast<size_t>(values.width());
  const FormatInfo& stored = how.recipe.StoredFormat();
  PlaneRows rows(values.width(), 4);
  const kernels::Planes planes = rows[0].First(4);
  const kernels::ConstPlanes read = Const(planes);
  for (int y = 0; y < values.height(); ++y) {
    kernels.unpack(values.Row(y), values.layout(), nullptr, planes, width);
    for (int x = 0; x < values.width(); ++x)
      faults.Count(std::array{read[0][x], read[1][x], read[2][x]}, 1, {x, y, level});
    for (int c = 0; c < 3; ++c) kernels.clamp(read[c], stored.low, stored.high, planes[c], width);
    for (int c = 0; c < 3 && stored.texel.is_signed(); ++c) AddSignedBias(kernels, read[c], planes[c], width);
    if (how.recipe.dither) Dither(info.format, y % info.shape.AtLevel(level).height, read, planes, width);
    kernels.pack(read, info.format, info.channels, texture.levels[level].data() + y * info.RowBytes(level),
                 width);
  }
}

}  // namespace

Texture ConditionThroughOcio(const SourceImage& source, const Conditioning& how,
                             std::vector<Finding>& findings) {
  const Recipe& recipe = how.recipe;
  const OcioOutput& ocio = recipe.ocio_output.value();
  const Recipe linear = LinearRecipe(recipe);
  std::vector<NeighborTile> neighbors(how.neighbors.begin(), how.neighbors.end());
  for (NeighborTile& tile : neighbors) tile.recipe = LinearRecipe(tile.recipe);
  Texture light = Condition(
      source, {.recipe = linear, .simd = how.simd, .spread = how.spread, .neighbors = neighbors}, findings);

  Texture texture(recipe.output);
  if (!ocio.has_tags) {
    texture.info.role = Role::kUi;
    texture.info.primaries.reset();
  }
  const FormatInfo& stored = recipe.StoredFormat();
  ValueFaults faults({.color = {stored.low, stored.high},
                      .slack = 0.5F / 255,
                      .flag_for_floats = FlagToStore(Format::kF32, recipe)});
  for (int level = 0; level < texture.info.levels; ++level)
    PackLevel(Required(how.helper, "OpenColorIO")
                  .ConvertWithOcio(light.TakeImage(level, SampleType::kF32), ocio.link.conversion),
              level, how, texture, faults);
  for (Finding& finding : faults.Findings(Severity::kWarning)) findings.push_back(std::move(finding));
  return texture;
}

}  // namespace lintex
