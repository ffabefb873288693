#include "pipeline/lighting/sky.h"

#include <cfloat>

#include "findings/codes.h"
#include "image/cube.h"
#include "image/half.h"
#include "options/option_table.h"
#include "pipeline/edits/edit.h"
#include "pipeline/edits/image_rows.h"
#include "pipeline/lighting/rays.h"
#include "pipeline/mips/survey.h"
#include "pipeline/stages.h"

namespace lintex {
namespace {

constexpr std::array<std::string_view, 7> kEditsOfSky = {"brightness", "contrast", "gamma", "flip-x",
                                                         "flip-y",     "swizzle",  "invert"};

TextureOptions OptionsForReading(TextureOptions given, const Helper* helper) {
  TextureOptions options = SourceOptions(given);
  for (const std::string_view name : kEditsOfSky) FindOption(name).copy(options, given);
  // Light is summed in the output's primaries, so that no color which they hold is clipped.
  std::vector<Finding> repeated_later;
  ExpandOutputSpace(given, helper, repeated_later);
  options.primaries = given.primaries;
  options.output_transfer = given.output_transfer;
  if (given.output_colorspace && !given.input_colorspace) options.ocio.reset();
  options.format = Format::kF32;
  options.mips = 1;
  options.output_alpha = AlphaMode::kNone;
  return options;
}

// An infinite texel is a sun that overflowed a half float. The largest float would drown the whole sky.
void LimitLight(float* plane, size_t width, const kernels::RowKernels& kernels) {
  constexpr float kBrightestLight = 1e30F;  // Sums of it do not overflow.
  if (kernels.extent(plane, width).high <= kBrightestLight) return;
  for (float& value : std::span(plane, width))
    value = value == FLT_MAX ? kMaxHalf : std::min(value, kBrightestLight);
}

// `weighted` has four floats a texel, of which the last is overwritten.
Image ResizeBySolidAngle(Image weighted, int side, Simd simd) {
  const int from = weighted.width();
  // Interpolation gives each texel the same share only when it enlarges by a whole factor.
  if (side > from && side % from != 0)
    return ResizeFaces(ResizeBySolidAngle(std::move(weighted), RoundUp(side, from), simd), side, simd);
  if (from != side) {
    ForEachBand(weighted, [&](int begin, int end) {
      for (int y = begin; y < end; ++y) {
        for (int x = 0; x < from; ++x)
          StoreAs(weighted.Row(y) + sizeof(Rgba) * x + 3 * sizeof(float), RayOfTexel(x, y, from).density);
      }
    });
  }
  const Recipe recipe = {
      .output = {.format = Format::kF32, .channels = 3, .shape = {.width = side, .height = side, .faces = 6}},
      .alpha = {.use = from == side ? AlphaUse::kNone : AlphaUse::kWeight},
      .crosses_seams = side > from};
  std::vector<Finding> none;
  return Condition({std::move(weighted), {.width = from, .height = from, .faces = 6}}, {recipe, simd}, none)
      .TakeImage(0, SampleType::kF32);
}

}  // namespace

Sky ReadSky(CookRequest request, FileReport& report) {
  request.options = OptionsForReading(request.options, request.helper);
  Identified texture = Identify(request, StoredMips::kSkip, report);
  const Shape shape = texture.source.shape;
  if (shape.layers > 1) Fail("it holds {} cubes, and an environment map is made of one", shape.layers);
  if (shape.faces == 6 && shape.width != shape.height)
    Fail("the faces of a cube must be square, not {}x{}", shape.width, shape.height);
  Recipe recipe = ChooseRecipe(texture, request, report);
  recipe.output.transfer = kLinear;
  const bool is_panorama = std::exchange(texture.source.is_panorama, false);
  const Edited edited =
      ApplyEdits(std::move(texture.source), recipe, request.simd, request.helper, report.findings);

  const kernels::RowKernels kernels(request.simd);
  const RowSource pixels(edited.source.pixels);
  RowReader reader(pixels, edited.rest, kernels);
  reader.ClipNegativeLight();
  std::vector<Finding> faults;
  Survey(pixels, edited.rest, reader, kernels, faults);
  for (Finding& fault : faults) {
    fault.fix =
        HasCode(fault, FindingCode::kOutOfGamut) ? "wider --primaries may keep them" : "repair the source";
    report.findings.push_back(std::move(fault));
  }
  const auto width = static_cast<size_t>(pixels.width());
  const auto read = [&](int y, PlaneRow row) {
    reader.Read(y, row);
    const int colors = reader.planes().colors;
    for (int c = 0; c < colors; ++c) LimitLight(row[c], width, kernels);
    for (int c = colors; c < 3; ++c) std::copy_n(row[0], width, row[c]);
  };
  return {PlanarImage(pixels.width(), pixels.height(), 3, read), is_panorama,
          recipe.output.primaries.value_or(Primaries::kBt709), recipe.output.paper_white};
}

TextureOptions OptionsAfterReading(TextureOptions options) {
  TextureOptions rest;
  for (const OptionSpec& option : OptionTable()) {
    if (!option.about_source && std::ranges::count(kEditsOfSky, option.name) == 0) option.copy(rest, options);
  }
  if (options.output_colorspace) rest.ocio = std::move(options.ocio);
  return rest;
}

Image FacesOfSky(const Sky& sky, int side, Simd simd) {
  const PlanarImage& light = sky.light;
  if (sky.is_panorama) {
    // The projection slants the texels along the diagonals of the top and the bottom, which shrinking hides.
    constexpr int kLeastProjectedSide = 512;
    const int own = CubeShapeOfPanorama({light.width(), light.height()}).width;
    const int projected = std::min(own, side * std::max(2, kLeastProjectedSide / side));
    return ResizeBySolidAngle(ProjectPanorama(light, projected, /*is_weighted=*/false, simd), side, simd);
  }
  const kernels::RowKernels kernels(simd);
  const kernels::PlanarRows& rows = light.rows();
  Image faces(light.width(), light.height(), {SampleType::kF32, 4});
  ForEachBand(faces, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      kernels.pack({rows.At(y, 0), rows.At(y, 1), rows.At(y, 2), rows.At(y, 2)}, Format::kF32, 4,
                   faces.Row(y), static_cast<size_t>(light.width()));
    }
  });
  return ResizeBySolidAngle(std::move(faces), side, simd);
}

Image ResizeFaces(const Image& faces, int side, Simd simd) {
  Image weighted(faces.width(), faces.height(), {SampleType::kF32, 4});
  ForEachBand(faces, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      for (int x = 0; x < faces.width(); ++x) weighted.Set(x, y, faces.At(x, y));
    }
  });
  return ResizeBySolidAngle(std::move(weighted), side, simd);
}

}  // namespace lintex
