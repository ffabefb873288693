// Each pair of a format and a size is a candidate, and they are taken from the cheapest up. Its error has two
// parts, which are predicted apart: that of the smaller size, from the mips of the full texture, and that of
// the format, from a few tiles. Only a candidate that may pass is made, and it is then measured in full.
#include "pipeline/smallest.h"

#include <cmath>
#include <map>

#include "blocks/compress.h"
#include "findings/codes.h"
#include "image/enlarge.h"
#include "image/pixel_facts.h"
#include "image/sample.h"
#include "pipeline/floor.h"
#include "pipeline/recipe/engine_fit.h"

namespace lintex {
namespace {

// Direct3D, WebGL and glTF want the sides of a block format to be multiples of this.
constexpr int kSideMultiple = 4;
// In dB: how far the worst tile may be under the goal. At the usual 44, each tile then has the 27 that the
// floor asks of a whole texture. The mean alone would let a dark map lose its few bright details.
constexpr double kTileAllowanceOfSmallest = 17;
// Bilinear enlarging leaves at least this share of the squared error of compression, as it does of white
// noise.
constexpr double kShareLeftByEnlarging = 0.4;
// In dB: how much a prediction may be too low.
constexpr double kPredictionSlack = 0.3;
// In dB: the least that half the bits lose, and the most that twice the bits gain.
constexpr double kLeastLossOfHalfTheBits = 1.5;
constexpr double kMostGainOfTwiceTheBits = 9;
// The search ends once the candidates that failed have had more texels than this share of the full texture.
constexpr double kMostWastedShare = 1.2;

double SquaredErrorAt(double psnr) { return std::pow(10, -psnr / 10); }

double BitsPerTexel(Format format) {
  const FormatInfo& info = InfoOf(format);
  const TextureInfo opaque = {.format = format, .channels = 3};
  return 8.0 * static_cast<double>(opaque.BlockBytes()) / (info.block_width * info.block_height);
}

// Scattered tiles of a level, one below the other: a 16th of it, within limits. Empty if the level is so
// small that it may as well be compressed whole.
std::optional<Texture> SampleOfLevel(const Texture& texture, int level, const FormatInfo& format) {
  constexpr uint64_t kShare = 16, kLeastTiles = 16, kMostTiles = 256;
  const int side = blocks::TileSide(format.block_width);
  const Shape shape = texture.info.shape.AtLevel(level);
  const uint64_t columns = shape.width / side, rows = shape.height * shape.pictures() / side;
  if (columns * rows < 4 * kLeastTiles) return std::nullopt;
  const std::vector<TexelPosition> tiles =
      ScatterPositions(columns, rows, std::clamp(columns * rows / kShare, kLeastTiles, kMostTiles));
  TextureInfo info = texture.info;
  info.shape = {side, side * static_cast<int>(tiles.size())};
  info.levels = 1;
  Texture sample(info);
  const size_t bytes = info.RowBytes(0);
  uint8_t* out = sample.levels[0].data();
  for (const auto [column, row] : tiles) {
    for (int y = row * side; y < (row + 1) * side; ++y)
      out = std::copy_n(texture.levels[level].data() + y * texture.info.RowBytes(level) + column * bytes,
                        bytes, out);
  }
  return sample;
}

// x / (1 + x) is nearly flat far above 1 and too lenient in the dark, and would let such a texture lose all
// its detail. Color may be seen at any exposure. Data has a unit of its own, and so is measured over its
// span.
EncodeSettings WithScaleForFloats(EncodeSettings settings, const Identified& texture) {
  // Halves have about a thousand steps in each doubling, so they cannot hold a much narrower span anyway.
  constexpr double kLeastSpanOverHighest = 1.0 / 16;
  if (PlainFormatFor(settings.format) != Format::kF16) return settings;
  Visibility& visibility = settings.visibility;
  visibility.float_scale =
      texture.role.role == Role::kColor ? FloatScale::kLogarithmic : FloatScale::kOverSpan;
  const std::vector<Rgba> texels = SampleTexels(texture.source);
  for (size_t c = 0; c < 3; ++c) {
    const auto [low, high] = std::ranges::minmax(texels, {}, [c](const Rgba& texel) { return texel[c]; });
    visibility.float_span =
        std::max<double>({visibility.float_span, high[c] - low[c], high[c] * kLeastSpanOverHighest});
  }
  return settings;
}

// Under an alpha test, a small error of alpha can show or hide whole strands.
bool KeepsCutout(const Texture& full, const Texture& other, double cutoff) {
  constexpr uint64_t kShownForEachChanged = 20;
  if (full.info.format != Format::kU8 || full.info.channels != 4) return true;
  const ByteView before = full.levels[0].view(), after = other.levels[0].view();
  uint64_t shown = 0, changed = 0;
  for (size_t alpha = 3; alpha < before.size(); alpha += 4) {
    const bool was_shown = before[alpha] >= 255 * cutoff;
    shown += was_shown ? 1 : 0;
    changed += was_shown != (after[alpha] >= 255 * cutoff) ? 1 : 0;
  }
  return changed * kShownForEachChanged <= shown;
}

struct SmallerCandidate {
  Format format;
  int halvings;
  uint64_t gpu_bytes;
  bool is_loaded;  // By the engine, if one is named.
};

class SmallestSearch {
 public:
  // `identified` is the report before any recipe.
  SmallestSearch(const Identified& texture, const CookRequest& request, const FileReport& identified,
                 Recipe first)
      : texture_(texture),
        request_(request),
        identified_(identified),
        first_(std::move(first)),
        settings_(WithScaleForFloats(EncodeSettingsOf(first_, request.simd), texture)),
        full_(first_.output.shape),
        goal_(std::max(first_.goal.smallest, first_.goal.floor)) {}

  std::optional<Smaller> Run(FileReport& report) {
    if (CandidatesUpTo(MostHalvings()).empty()) return std::nullopt;
    FilterFullChain();
    double wasted = 0;
    for (const SmallerCandidate& candidate : CandidatesUpTo(MostHalvingsThatPass())) {
      if (!MayPass(candidate)) continue;
      if (std::optional<Smaller> smaller = Try(candidate, report)) return smaller;
      wasted += std::pow(0.25, candidate.halvings);
      if (wasted > kMostWastedShare) break;
    }
    return std::nullopt;
  }

 private:
  bool IsGoodEnough(VisibleError error, double slack = 0) const {
    error.psnr += slack;
    error.worst_tile_psnr += slack;
    return std::min(error.psnr, error.worst_tile_psnr + kTileAllowanceOfSmallest) >= first_.goal.smallest &&
           MeetsFloor(error, first_.goal.floor);
  }

  Size SizeAfter(int halvings) const {
    const auto side = [&](int full) {
      return std::min(full, RoundUp(std::max(1, full >> halvings), kSideMultiple));
    };
    return {side(full_.width), side(full_.height)};
  }

  int MostHalvings() const {
    int halvings = 0;
    while (first_.goal.may_halve && (std::max(full_.width, full_.height) >> halvings) > kSideMultiple)
      ++halvings;
    return halvings;
  }

  SmallerCandidate CandidateOf(Format format, int halvings) const {
    TextureInfo info = first_.StoredInfo();
    const Size size = SizeAfter(halvings);
    info.format = format;
    info.exact_format.reset();
    info.shape.width = size.width;
    info.shape.height = size.height;
    info.levels = std::min(info.levels, info.shape.FullChainLevels());
    if (first_.output.alpha == AlphaMode::kNone || is_opaque_) info.channels = 3;
    return {format, halvings, info.GpuBytes(), LoadsAs(first_, info)};
  }

  // Those that take less memory than the first recipe, the cheapest first.
  std::vector<SmallerCandidate> CandidatesUpTo(int most_halvings) const {
    const Compression& first = first_.compression.value();
    std::vector<Format> formats = first.cheaper;
    formats.push_back(first.format);
    std::ranges::copy_if(first.better, std::back_inserter(formats),
                         [](Format format) { return InfoOf(format).is_block(); });
    const uint64_t first_bytes = CandidateOf(first.format, 0).gpu_bytes;
    std::vector<SmallerCandidate> candidates;
    for (int halvings = most_halvings; halvings >= 0; --halvings) {
      for (const Format format : formats) {
        if (const SmallerCandidate candidate = CandidateOf(format, halvings);
            candidate.gpu_bytes < first_bytes && candidate.is_loaded)
          candidates.push_back(candidate);
      }
    }
    std::ranges::stable_sort(candidates, {}, &SmallerCandidate::gpu_bytes);
    return candidates;
  }

  void FilterFullChain() {
    Recipe all_levels = first_;
    all_levels.output.levels = 1 + MostHalvings();
    FileReport unused;
    chain_ = FilterLevels(Edit(texture_.source, all_levels, request_, unused), unused);
  }

  // Over the channels that both the first format and this one store. No candidate drops one that is in use.
  VisibleError ErrorAgainstFull(const Texture& other, int level, Format format) const {
    Visibility visibility = settings_.visibility;
    for (int c = std::min(InfoOf(format).channels, first_.StoredFormat().channels); c < 4; ++c)
      visibility.channels[c] = false;
    visibility.vector.blue_is_z = visibility.vector.blue_is_z && visibility.channels[2];
    if (other.info.shape.AtLevel(level) == full_) return MeasureVisibleError(chain_, other, visibility);
    const Texture enlarged = EnlargeBilinearly(other, level, {full_.width, full_.height});
    const std::optional<double> cutoff = first_.alpha.test_cutoff;
    if (cutoff && !KeepsCutout(chain_, enlarged, *cutoff)) return {.psnr = 0, .worst_tile_psnr = 0};
    return MeasureVisibleError(chain_, enlarged, visibility);
  }

  VisibleError ErrorOfHalving(int halvings) {
    const auto [known, is_new] = halving_errors_.try_emplace(halvings);
    if (is_new && halvings > 0) known->second = ErrorAgainstFull(chain_, halvings, settings_.format);
    return known->second;
  }

  // Most textures fail at the first halving, and many of the others are flat. The rest are found by
  // bisection.
  int MostHalvingsThatPass() {
    const auto passes = [&](int halvings) { return IsGoodEnough(ErrorOfHalving(halvings)); };
    int failing = MostHalvings();
    if (failing == 0 || !passes(1)) return 0;
    if (ErrorOfHalving(1).psnr >= kExactPsnr && passes(failing)) return failing;
    int passing = 1;
    for (++failing; failing - passing > 1;) {
      const int next = std::min(2 * passing, (passing + failing) / 2);
      (passes(next) ? passing : failing) = next;
    }
    return passing;
  }

  // Of a sample of that level. Where it is too small for one, this stands for no error.
  VisibleError ErrorOfFormat(Format format, int halvings) {
    const auto [known, is_new] = format_errors_.try_emplace({format, halvings});
    if (!is_new) return known->second;
    if (const std::optional<Texture> sample = SampleOfLevel(chain_, halvings, InfoOf(format))) {
      EncodeSettings settings = settings_;
      settings.format = format;
      known->second = Compress(*sample, settings).visible;
    }
    return known->second;
  }

  bool MayPass(const SmallerCandidate& candidate) {
    const int halvings = candidate.halvings;
    const auto is_enough = [&](double format_psnr) {
      const double squared = SquaredErrorAt(ErrorOfHalving(halvings).psnr) +
                             SquaredErrorAt(format_psnr) * (halvings > 0 ? kShareLeftByEnlarging : 1);
      return squared <= SquaredErrorAt(goal_ - kPredictionSlack);
    };
    // ASTC has many formats, so the first one's sample bounds them all.
    if (InfoOf(candidate.format).is_astc()) {
      const double doublings = std::log2(BitsPerTexel(candidate.format) / BitsPerTexel(settings_.format));
      const double gain = doublings * (doublings > 0 ? kMostGainOfTwiceTheBits : kLeastLossOfHalfTheBits);
      if (!is_enough(ErrorOfFormat(settings_.format, halvings).psnr + gain)) return false;
    }
    const VisibleError error = ErrorOfFormat(candidate.format, halvings);
    return is_enough(error.psnr) && (halvings > 0 || IsGoodEnough(error, kPredictionSlack));
  }

  std::optional<Smaller> Try(const SmallerCandidate& candidate, FileReport& report) const {
    FileReport tried = identified_;
    const std::optional<Size> size =
        candidate.halvings > 0 ? std::optional(SizeAfter(candidate.halvings)) : std::nullopt;
    Recipe recipe = ChooseRecipe(texture_, request_, tried, {candidate.format, size});
    // A block's own size can change how --round-size rounds.
    if (!size && recipe.output.shape != full_) return std::nullopt;
    Made made = CompressLevels(FilterLevels(Edit(texture_.source, recipe, request_, tried), tried), recipe,
                               request_.simd, tried);
    const VisibleError error =
        size ? ErrorAgainstFull(Decompress(made.texture.value()), 0, candidate.format) : made.error.value();
    if (!IsGoodEnough(error)) return std::nullopt;
    tried.visible_psnr = error.psnr;
    tried.findings.push_back(MakeNote(
        FindingCode::kMadeSmaller,
        fmt::format("it is {}x{} in {} and not {}x{} in {}, and keeps {}", tried.width, tried.height,
                    Name(candidate.format), full_.width, full_.height, Name(settings_.format),
                    error.psnr < kExactPsnr ? fmt::format("{:.1f} dB", error.psnr) : "every value")));
    report = std::move(tried);
    return Smaller{std::move(recipe), std::move(made)};
  }

  const Identified& texture_;
  const CookRequest& request_;
  const FileReport identified_;
  const Recipe first_;
  const EncodeSettings settings_;
  const Shape full_;
  const double goal_;
  const bool is_opaque_ = AllTexelsAre(texture_.source, TexelTrait::kOpaque);
  Texture chain_;  // Plain, with a level for each halving.
  std::map<int, VisibleError> halving_errors_;
  std::map<std::pair<Format, int>, VisibleError> format_errors_;
};

}  // namespace

std::optional<Smaller> FindSmallest(const Identified& texture, const CookRequest& request,
                                    FileReport& report) {
  if (request.options.smallest.value_or(0) == 0) return std::nullopt;
  FileReport of_first = report;
  Recipe first = ChooseRecipe(texture, request, of_first);
  if (first.goal.smallest == 0) return std::nullopt;
  return SmallestSearch(texture, request, report, std::move(first)).Run(report);
}

}  // namespace lintex
