#include "pipeline/source/assemble.h"

#include "color/transfer.h"

namespace lintex {
namespace {

bool SameColor(const SourceImage& a, const SourceImage& b) {
  const Transfer untagged = a.StoresFloats() ? kLinear : kSrgb;
  const auto meaning = [&](const ColorTags& tags) {
    const Chromaticities primaries = tags.chromaticities.value_or(ChromaticitiesOf(Primaries::kBt709));
    const std::optional<Primaries> named = MatchPrimaries(primaries);
    return std::tuple(tags.icc, tags.transfer.value_or(untagged),
                      named ? ChromaticitiesOf(*named) : primaries, tags.narrow_range,
                      tags.paper_white.value_or(kReferenceWhite));
  };
  return meaning(a.color) == meaning(b.color);
}

void CopyRows(const Image& from, Image& to, int top) {
  for (int y = 0; y < from.height(); ++y) {
    if (from.layout() == to.layout()) {
      std::copy_n(from.Row(y), from.row_bytes(), to.Row(top + y));
      continue;
    }
    for (int x = 0; x < from.width(); ++x) to.Set(x, top + y, from.At(x, y));
  }
}

}  // namespace

Assembly AssemblyOfFlags(bool cubemap, bool array, bool volume) {
  using enum JoinedPictures::Kind;
  if (volume && (cubemap || array)) FailUsage("--volume cannot go with --cubemap or --array");
  if (volume) return JoinedPictures{kVolume};
  if (cubemap) return JoinedPictures{array ? kCubeArray : kCube};
  return array ? Assembly(JoinedPictures{kArray}) : Assembly();
}

void CheckPictureCount(const Assembly& assembly, size_t pictures) {
  if (pictures == 0) FailUsage("there are no images to join");
  const auto* joined = std::get_if<JoinedPictures>(&assembly);
  if (joined == nullptr && pictures > 1)
    FailUsage("{} images make one texture only as a cube, an array or a volume", pictures);
  if (joined != nullptr && joined->has_faces() &&
      (joined->has_layers() ? pictures % 6 != 0 : pictures != 6 && pictures != 1))
    FailUsage(
        "--cubemap takes 6 images to a cube (+X -X +Y -Y +Z -Z), not {}; or one panorama, cross or strip",
        pictures);
}

void CheckSameKind(const SourceImage& first, const SourceImage& part, Role role) {
  if (part.shape.width != first.shape.width || part.shape.height != first.shape.height) {
    Fail("it is {}x{}, but the first input is {}x{}", part.shape.width, part.shape.height, first.shape.width,
         first.shape.height);
  }
  if (part.shape != first.shape) Fail("its faces or layers differ from the first input's");
  if (IsFloat(part.pixels.layout().type) != IsFloat(first.pixels.layout().type))
    Fail("only one of it and the first input has float pixels");
  if (role == Role::kColor && !SameColor(first, part))
    Fail("its color metadata differs from the first input's; --input-colorspace overrides both");
  const auto is_premultiplied = [](const SourceImage& image) {
    return image.alpha == AlphaMode::kPremultiplied;
  };
  const bool both_have_alpha = first.pixels.layout().has_alpha() && part.pixels.layout().has_alpha();
  if (both_have_alpha && is_premultiplied(first) != is_premultiplied(part))
    Fail("only one of it and the first input is premultiplied");
}

SourceImage Assemble(std::vector<SourceImage> parts, const JoinedPictures& joined) {
  const bool cubemap = joined.has_faces(), volume = joined.kind == JoinedPictures::Kind::kVolume;
  Shape shape = parts[0].shape;
  if (shape.depth > 1 || ((cubemap || volume) && shape.pictures() > 1))
    Fail("volumes cannot be joined, and only plain pictures make a cube or a volume");
  if (cubemap && shape.width != shape.height)
    Fail("the faces of a cube must be square, not {}x{}", shape.width, shape.height);
  if (cubemap) shape.faces = 6;
  (volume ? shape.depth : shape.layers) *= static_cast<int>(parts.size()) / (cubemap ? 6 : 1);
  if (volume) shape.dimensions = Dimensions::k3d;
  shape.is_array = joined.has_layers();

  PixelLayout layout = {SampleType::kU8, 1};
  std::optional<AlphaMode> alpha;
  for (const SourceImage& part : parts) {
    const PixelLayout own = part.pixels.layout();
    if (own.has_alpha()) alpha = part.alpha;
    layout = {std::max(layout.type, own.type), (std::max(layout.channels, own.channels) < 3 ? 1 : 3) +
                                                   (layout.has_alpha() || own.has_alpha())};
  }
  const auto stack = [&](size_t level) {
    const auto image_of = [level](SourceImage& part) -> Image& {
      return level == 0 ? part.pixels : part.mips[level - 1];
    };
    const int rows = image_of(parts[0]).height();
    Image all(image_of(parts[0]).width(), rows * static_cast<int>(parts.size()), layout);
    for (size_t i = 0; i < parts.size(); ++i)
      CopyRows(std::exchange(image_of(parts[i]), {}), all, static_cast<int>(i) * rows);
    return all;
  };
  // The mips of slices are no mips of their volume.
  size_t mip_count = volume ? 0 : parts[0].mips.size();
  for (const SourceImage& part : parts) mip_count = std::min(mip_count, part.mips.size());
  Image pixels = stack(0);
  std::vector<Image> mips;
  while (mips.size() < mip_count) mips.push_back(stack(mips.size() + 1));
  const bool is_red_green =
      std::all_of(parts.begin(), parts.end(), [](const SourceImage& part) { return part.IsRedGreen(); });

  SourceImage whole = std::move(parts[0]);
  if (whole.IsRedGreen() && !is_red_green) whole.stored_format.reset();
  whole.pixels = std::move(pixels);
  whole.mips = std::move(mips);
  whole.shape = shape;
  whole.alpha = alpha;
  return whole;
}

}  // namespace lintex
