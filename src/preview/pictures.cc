#include "preview/pictures.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/parallel.h"
#include "preview/error_map.h"
#include "preview/reduce.h"

namespace lintex::preview {
namespace {

using nlohmann::json;

constexpr int kTileSide = 1024;
constexpr uint64_t kMostTexelsLoadedAtOnce = uint64_t{4096} * 4096;

// A zlib stream of planes: one for each byte of each of the side's channels. A byte is stored as its
// difference from the one before it in the row. In color, red and blue are first taken less green.
Bytes PackTexels(const Picture& picture, const Region& region) {
  const Side& side = picture.side;
  const PixelLayout layout = side.layout();
  const size_t sample = SampleBytes(layout.type), texel = layout.bytes();
  Bytes planes(side.channels.size() * sample * region.width * region.height);
  uint8_t* out = planes.data();
  for (size_t c = 0; c < side.channels.size(); ++c) {
    const size_t position = side.channels[c] == 'a' ? layout.channels - 1 : c;
    const bool follows_green = IsPicture(side.role) && side.Has('b') && (c == 0 || c == 2);
    for (size_t byte = 0; byte < sample; ++byte) {
      for (int y = region.y; y < region.y + region.height; ++y) {
        const uint8_t* in = picture.Row(y) + region.x * texel + byte;
        uint8_t before = 0;
        for (int x = 0; x < region.width; ++x, in += texel) {
          const auto value = static_cast<uint8_t>(in[position * sample] - (follows_green ? in[sample] : 0));
          *out++ = static_cast<uint8_t>(value - std::exchange(before, value));
        }
      }
    }
  }
  return ToZlib(std::move(planes));
}

json PartToJson(const BlobPart& part) { return {part.blob, part.offset, part.size}; }

json CurveToJson(Transfer transfer, double paper_white) {
  return {{"name", TransferName(transfer)}, {"gamma", transfer.gamma}, {"paperWhite", paper_white}};
}

json SideToJson(const Side& side) {
  json described = {{"channels", side.channels},
                    {"type", InfoOf(side.layout().type).name},
                    {"format", side.format},
                    {"bits", side.bits},
                    {"role", Name(side.role)},
                    {"curve", CurveToJson(side.transfer, side.paper_white)},
                    {"alpha", Name(side.Has('a') ? side.alpha : AlphaMode::kNone)},
                    {"note", side.note}};
  if (side.to_bt709) described["matrix"] = *side.to_bt709;
  if (side.role == Role::kNormal) {
    const VectorChannels vector = side.Vector();
    described["vector"] = {{"x", static_cast<int>(vector.x)},
                           {"y", static_cast<int>(vector.y)},
                           {"z", vector.z ? static_cast<int>(*vector.z) : -1},
                           {"isSigned", side.normal.range == NormalRange::kSigned}};
  }
  return described;
}

// The texels of a picture that a region of the grid is sampled from. The grid covers its top left `part`.
Region TexelsUnder(const Region& region, Size grid, Size part, const Picture& picture) {
  const auto along = [](int64_t start, int64_t length, int64_t of_grid, int64_t of_part, int64_t whole) {
    const int margin = of_grid == of_part ? 0 : 1;
    const int64_t first = std::max<int64_t>(start * of_part / of_grid - margin, 0);
    const int64_t end = std::min(DivideUp((start + length) * of_part, of_grid) + margin, whole);
    return std::pair(static_cast<int>(first), static_cast<int>(end - first));
  };
  const auto [x, width] = along(region.x, region.width, grid.width, part.width, picture.width());
  const auto [y, height] = along(region.y, region.height, grid.height, part.height, picture.height());
  return {x, y, width, height};
}

class PicturePacker {
 public:
  PicturePacker(const Side& source, const Side* result, const Recipe* made, const Allowance& allowance,
                const KeepBlob& keep, Simd simd)
      : source_(source), result_(result), made_(made), allowance_(allowance), blobs_(keep), kernels_(simd) {
    // The layers of a long array share what a cube would get.
    for (int pictures = Shown().levels[0].shape.pictures(); pictures > 6; pictures /= 4) {
      allowance_.reduced_side = std::max(allowance_.reduced_side / 2, 32);
      allowance_.whole_side = std::max(allowance_.whole_side / 2, 4);
    }
    if (result != nullptr) comparison_ = ChooseComparison(source, *result, made->visibility, kernels_);
  }

  PackedPictures Run() {
    json detail = {{"source", SideToJson(source_)}, {"compared", comparison_.channels}};
    const size_t levels = std::min(source_.levels.size(), Shown().levels.size());
    for (size_t level = 0; level < levels; ++level)
      detail["levels"].push_back(PackLevel(static_cast<int>(level)));
    if (result_ != nullptr) {
      detail["result"] = SideToJson(*result_);
      detail["wrap"] = Name(made_->output.wrap);
      if (made_->alpha.coverage_cutoff) detail["cutoff"] = *made_->alpha.coverage_cutoff;
    }
    detail["blobs"] = blobs_.KeepFurther();
    return {blobs_.KeepMain(detail.dump()), psnr_};
  }

 private:
  struct FoundPlace : Place {
    int picture;
  };

  const Side& Shown() const { return result_ != nullptr ? *result_ : source_; }

  // A volume that was resized has other slices than its source.
  Picture SourceOf(int level, int index) const {
    const int64_t before = source_.levels[level].shape.pictures();
    const int64_t after = Shown().levels[level].shape.pictures();
    return {source_, level, static_cast<int>((2 * index + 1) * before / (2 * after))};
  }

  json PackLevel(int level) {
    const Shape& shape = Shown().levels[level].shape;
    const Shape part = level == 0 && made_ != nullptr ? made_->content.value_or(shape) : shape;
    const Size content = {part.width, part.height};
    const int count = level == 0 ? allowance_.places : allowance_.places_in_mips;
    json pictures;
    std::vector<FoundPlace> places;
    Size grid;
    double squares = 0;
    for (int index = 0; index < shape.pictures(); ++index) {
      const Picture source = SourceOf(level, index);
      json& pair = pictures.emplace_back(json{{"source", PackPicture(source)}});
      if (result_ == nullptr) continue;
      pair["result"] = PackPicture({*result_, level, index});
      const bool is_whole = !pair["source"].contains("reduced") && !pair["result"].contains("reduced");
      if (is_whole && level > 0) continue;
      const ErrorMap errors(source, {*result_, level, index}, content, comparison_, kernels_);
      if (!is_whole) pair["error"] = PackErrors(errors, level);
      grid = errors.grid();
      squares += errors.MeanSquare();
      // A patch should show several blocks of a result that was shrunk, too.
      const int side = allowance_.place_side * (grid.width >= 4 * content.width ? 2 : 1);
      if (is_whole && std::max(grid.width, grid.height) < side) continue;
      for (const Place& place : errors.WorstPlaces(count, side)) places.push_back({place, index});
    }
    if (level == 0 && result_ != nullptr) psnr_ = PsnrOf(squares / shape.pictures());
    std::ranges::stable_sort(places, &Place::IsWorseThan);
    if (std::ssize(places) > count) places.resize(count);
    json marks = json::array();
    for (const FoundPlace& place : places)
      marks.push_back(PackPlace(place, level, grid, content, pictures[place.picture]));
    return {{"width", shape.width},
            {"height", shape.height},
            {"depth", shape.depth},
            {"content", {content.width, content.height}},
            {"pictures", std::move(pictures)},
            {"places", std::move(marks)}};
  }

  // Adds its patches to `pair`. The mark is in the result's texels.
  json PackPlace(const FoundPlace& place, int level, Size grid, Size content, json& pair) {
    const auto patch = [&](const Picture& picture, Size part, json& packed) {
      if (packed["isWhole"].get<bool>()) return;
      const Region region = TexelsUnder(place.region, grid, part, picture);
      packed["pieces"].push_back(PieceToJson(region, blobs_.AddToMain(PackTexels(picture, region))));
    };
    const Picture source = SourceOf(level, place.picture);
    patch(source, {source.width(), source.height()}, pair["source"]);
    patch({*result_, level, place.picture}, content, pair["result"]);
    const double across = 1.0 * content.width / grid.width, down = 1.0 * content.height / grid.height;
    json mark = {{"picture", place.picture},
                 {"x", place.region.x * across},
                 {"y", place.region.y * down},
                 {"width", place.region.width * across},
                 {"height", place.region.height * down}};
    if (place.HasError()) mark["psnr"] = std::round(10 * PsnrOf(place.error)) / 10;
    return mark;
  }

  static json PieceToJson(const Region& region, const BlobPart& part) {
    return {{"x", region.x},
            {"y", region.y},
            {"width", region.width},
            {"height", region.height},
            {"part", PartToJson(part)}};
  }

  // Empty unless the main blob has room for it.
  Bytes PackIfSmall(const Picture& picture) const {
    constexpr size_t kBytesPerTexel = 3, kBestPacking = 64;
    const size_t side = allowance_.whole_side * (picture.level == 0 ? 2 : 1);
    const size_t texels = static_cast<size_t>(picture.width()) * picture.height();
    if (texels > kBestPacking * side * side) return {};
    Bytes packed = PackTexels(picture, {0, 0, picture.width(), picture.height()});
    return texels <= side * side || packed.size() <= kBytesPerTexel * side * side ? packed : Bytes();
  }

  json PackPicture(const Picture& picture) {
    const Region whole = {0, 0, picture.width(), picture.height()};
    json packed = {{"width", whole.width}, {"height", whole.height}, {"pieces", json::array()}};
    const Bytes small = PackIfSmall(picture);
    packed["isWhole"] = allowance_.holds_all || !small.empty();
    if (!small.empty()) {
      packed["pieces"].push_back(PieceToJson(whole, blobs_.AddToMain(small)));
      return packed;
    }
    // The viewer stays with the reduced picture while the view holds too many texels to load.
    const bool is_huge = Shape{whole.width, whole.height}.texels() > kMostTexelsLoadedAtOnce;
    const int side = allowance_.holds_all && is_huge ? kTileSide : allowance_.reduced_side;
    packed["reduced"] = PackReduced(Reduce(picture, side, kernels_));
    for (int y = 0; allowance_.holds_all && y < whole.height; y += kTileSide) PackTiles(picture, y, packed);
    return packed;
  }

  void PackTiles(const Picture& picture, int y, json& packed) {
    const auto region_of = [&](size_t column) {
      const int x = static_cast<int>(column) * kTileSide;
      return Region{x, y, std::min(kTileSide, picture.width() - x),
                    std::min(kTileSide, picture.height() - y)};
    };
    std::vector<Bytes> tiles(DivideUp(picture.width(), kTileSide));
    ParallelFor(tiles.size(), [&](size_t i) { tiles[i] = PackTexels(picture, region_of(i)); });
    for (size_t i = 0; i < tiles.size(); ++i)
      packed["pieces"].push_back(PieceToJson(region_of(i), blobs_.AddOnDemand(tiles[i])));
  }

  json PackReduced(const Reduced& reduced) {
    for (const auto& [earlier, packed] : reduced_) {
      if (LookAlike(earlier, reduced)) return packed;
    }
    json packed = {{"width", reduced.color.width()},
                   {"height", reduced.color.height()},
                   {"color", PartToJson(blobs_.AddToMain(ToSmallJpeg(reduced.color)))},
                   {"curve", CurveToJson(reduced.transfer, reduced.paper_white)},
                   {"low", reduced.low},
                   {"high", reduced.high}};
    if (reduced.alpha) packed["alpha"] = PartToJson(blobs_.AddToMain(ToSmallJpeg(*reduced.alpha)));
    reduced_.emplace_back(reduced, packed);
    return packed;
  }

  json PackErrors(const ErrorMap& errors, int level) {
    float largest = 0;
    const Side map = errors.AsPicture(largest);
    json packed = PackReduced(Reduce({map}, allowance_.reduced_side / (level == 0 ? 2 : 8), kernels_));
    packed["high"] = largest;
    return packed;
  }

  const Side& source_;
  const Side* result_;
  const Recipe* made_;
  Allowance allowance_;
  BlobWriter blobs_;
  const kernels::RowKernels kernels_;
  Comparison comparison_;
  std::vector<std::pair<Reduced, json>> reduced_;
  std::optional<double> psnr_;
};

}  // namespace

Allowance AllowanceInFolder() { return {true, 256, 32, 32, 5, 3}; }

Allowance AllowanceInOneFile(size_t textures) {
  if (textures <= 12) return {false, 512, 64, 64, 4, 1};
  if (textures <= 200) return {false, 256, 16, 32, 3, 1};
  if (textures <= 1000) return {false, 128, 16, 32, 2, 0};
  return {false, 64, 8, 32, 1, 0};
}

PackedPictures PackPictures(const Side& source, const Side* result, const Recipe* made,
                            const Allowance& allowance, const KeepBlob& keep, Simd simd) {
  return PicturePacker(source, result, made, allowance, keep, simd).Run();
}

}  // namespace lintex::preview
