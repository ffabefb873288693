#include "pipeline/lighting/environment.h"

#include "base/words.h"
#include "findings/codes.h"
#include "image/half.h"
#include "pipeline/edits/image_rows.h"
#include "pipeline/lighting/harmonics.h"
#include "pipeline/lighting/layout.h"
#include "pipeline/lighting/prefilter.h"
#include "pipeline/lighting/rays.h"
#include "pipeline/lighting/split_sum.h"
#include "pipeline/recipe/like.h"
#include "pipeline/recipe/storage.h"

namespace lintex {
namespace {

void CheckLightingOptions(const TextureOptions& options, Role role, std::string_view what) {
  if (options.role.value_or(role) != role)
    Fail("{} is {}, and cannot have the role {}", what, Name(role), Name(*options.role));
  if (options.like || AsksForSameFormat(options, role))
    Fail("{} takes neither --like nor --format same; name its format", what);
  if (options.mips == kKeepMips) Fail("{} has levels of its own, and cannot keep others", what);
  for (const auto& [is_given, flag] : {std::pair{options.height_to_normal.has_value(), "--height-to-normal"},
                                       {options.alpha_coverage > 0, "--alpha-coverage"},
                                       {options.roughness_from.has_value(), "--roughness-from"}}) {
    if (is_given) Fail("{} cannot be made with {}", what, flag);
  }
}

// The direction in the cube at which the engine expects one of the sky.
Direction InCube(const Direction& in_sky, const Lighting& lighting, bool is_panorama) {
  auto [x, y, z] = in_sky;
  if (is_panorama && lighting.centers_on_minus_x) z = std::exchange(x, -z);
  return {lighting.mirrors_faces ? -x : x, y, z};
}

Image TurnFaces(const Image& faces, const Lighting& lighting, bool is_panorama) {
  if (!lighting.mirrors_faces && !(is_panorama && lighting.centers_on_minus_x)) return faces;
  const int side = faces.width();
  const size_t bytes = faces.layout().bytes();
  const auto index = [side](float at) { return static_cast<int>((at + 1) / 2 * static_cast<float>(side)); };
  Image turned(side, faces.height(), faces.layout());
  ForEachBand(faces, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      for (int x = 0; x < side; ++x) {
        const FacePoint to =
            FacePointOf(InCube(DirectionOf(CenterOfTexel(x, y, side)), lighting, is_panorama));
        std::copy_n(faces.Row(y) + bytes * x, bytes,
                    turned.Row(to.face * side + index(to.t)) + bytes * index(to.s));
      }
    }
  });
  return turned;
}

// A source's depth settles the format where none is named. GPUs all filter halves, and not all filter floats.
// So the levels become halves, unless that would clip a sun.
void NarrowIfUnharmed(std::vector<Image>& levels, const TextureOptions& options, Role role, Simd simd) {
  if (FormatForRole(options, role).value_or(options.format.value_or(Format::kAuto)) != Format::kAuto) return;
  const kernels::RowKernels kernels(simd);
  std::vector<Image> halves;
  for (const Image& level : levels) {
    Image& half = halves.emplace_back(level.width(), level.height(), PixelLayout{SampleType::kF16, 3});
    const size_t values = 3 * static_cast<size_t>(level.width());
    PlaneRows row(3 * level.width(), 1);
    for (int y = 0; y < level.height(); ++y) {
      std::memcpy(row[0][0], level.Row(y), level.row_bytes());
      if (kernels.extent(row[0][0], values).high > kMaxHalf) return;
      kernels.pack({row[0][0]}, Format::kF16, 1, half.Row(y), values);
    }
  }
  levels = std::move(halves);
}

// `source` has all but its texels.
CookRequest RequestForLevels(std::vector<Image> levels, SourceImage source, const ForcedRole& role,
                             CookRequest request) {
  TextureOptions& options = request.options;
  NarrowIfUnharmed(levels, options, role.role, request.simd);
  source.pixels = levels.front();
  source.mips.assign(levels.begin() + 1, levels.end());
  options.role = role.role;
  options.sampling = Sampling::kFiltered;
  options.mips = source.mips.empty() ? 1 : kKeepMips;
  options.size.reset();
  options.max_size.reset();
  options.round_size.reset();
  options.pad.reset();
  const std::string name = request.inputs.empty() ? "" : request.inputs.front().name;
  request.inputs = {{InputSlot::kPicture, name, [source] { return InputData(source); }, {.forced = role}}};
  request.assembly = OnePicture();
  return request;
}

}  // namespace

Environment MakeEnvironment(const CookRequest& request) {
  CheckLightingOptions(request.options, Role::kColor, "an environment map");
  const EnvironmentLayout layout = LayOutEnvironment(request.options);
  CheckLimits(request.limits, layout.side, layout.side, 6);
  const ForcedRole role = {Role::kColor, "an environment map"};
  CookRequest rest = request;
  for (CookInput& input : rest.inputs) input.context.forced = role;
  Environment made;
  const Sky sky = ReadSky(rest, made.of_sky);
  rest.options = OptionsAfterReading(rest.options);

  const Simd simd = request.simd;
  const LightTree tree(sky, FinestCellFor(layout.alphas.empty() ? kDiffuseAlpha : layout.alphas.front()),
                       simd);
  std::vector<Image> specular = {FacesOfSky(sky, layout.side, simd)};
  for (const double alpha : layout.alphas)
    specular.push_back(Prefilter(tree, alpha, specular.back().width() / 2, simd));

  const auto request_for = [&](std::vector<Image> levels, std::vector<Finding> findings) {
    for (Image& level : levels) level = TurnFaces(level, layout.lighting, sky.is_panorama);
    const int side = levels.front().width();
    SourceImage source = {.shape = {.width = side, .height = side, .faces = 6},
                          .color = {.transfer = kLinear,
                                    .chromaticities = ChromaticitiesOf(sky.primaries),
                                    .origin = "environment map",
                                    .paper_white = sky.paper_white,
                                    .is_deliberate = true},
                          .findings = std::move(findings)};
    return RequestForLevels(std::move(levels), std::move(source), role, rest);
  };
  made.specular = request_for(std::move(specular), made.of_sky.findings);
  made.diffuse = request_for({Prefilter(tree, kDiffuseAlpha, layout.diffuse_side, simd)}, {});
  const auto to_world = [&](const Direction& in_sky) {
    const auto [x, y, z] = InCube(in_sky, layout.lighting, sky.is_panorama);
    return Direction{layout.lighting.negates_x ? -x : x, y, z};
  };
  made.harmonics = DescribeHarmonics(tree, to_world, layout.lighting.harmonics, sky.primaries);
  return made;
}

void CompleteReport(const Environment& environment, const FileReport& diffuse, FileReport& specular) {
  specular.input_transfer = environment.of_sky.input_transfer;
  specular.ocio_space = environment.of_sky.ocio_space;
  specular.gpu_bytes += diffuse.gpu_bytes;
  std::vector<Finding> findings = diffuse.findings;
  for (Finding& finding : findings) finding.message.insert(0, "in the diffuse cube, ");
  MergeFindings(findings, specular.findings);
}

uint64_t EnvironmentMemory(const TextureOptions& options) {
  constexpr uint64_t kTreeBytes = 64 << 20;
  // Level 0 is projected at twice its side, in floats. Narrower lobes need a finer tree too.
  constexpr uint64_t kBytesOfTexel = 128;
  const auto side = static_cast<uint64_t>(std::min(options.size.value_or(kEnvironmentSize).width, 1 << 16));
  return kTreeBytes + 6 * side * side * kBytesOfTexel;
}

CookRequest BrdfTable(CookRequest settings) {
  TextureOptions& options = settings.options;
  CheckLightingOptions(options, Role::kData, "the BRDF table");
  if (options.mips > 1) Fail("the BRDF table has one level");
  const Shape shape = ShapeOfBrdfTable(options);
  CheckLimits(settings.limits, shape.width, shape.height);
  SourceImage source = {.shape = shape, .color = {.not_color = true}, .chosen_channels = 2};
  return RequestForLevels({SplitSumTable(shape.width, shape.height)}, std::move(source),
                          {Role::kData, "the BRDF table"}, std::move(settings));
}

}  // namespace lintex
