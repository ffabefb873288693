#include "pipeline/floor.h"

#include <cmath>

#include "blocks/encoders.h"
#include "findings/codes.h"
#include "pipeline/recipe/web.h"

namespace lintex {
namespace {

// The worst tile of a sound texture is some dB under the whole. One that is this far under the floor is a
// blotch.
constexpr double kTileAllowance = 10;
// About the most that one step of ASTC's block sizes gains.
constexpr double kMostGainOfAstcStep = 4;

// The highest floor that it meets.
double FloorMetBy(const VisibleError& error) {
  return std::min(error.psnr, error.worst_tile_psnr + kTileAllowance);
}

bool UsesRdo(const Compression& compression) {
  return compression.rdo > 0 && blocks::EncoderOf(compression.format).takes_rdo;
}

std::string NameOfStorage(const Recipe& recipe) {
  constexpr std::array<std::string_view, 3> kOfWebp = {"lossy WebP", "near-lossless WebP", "lossless WebP"};
  constexpr std::array<std::string_view, 3> kOfJpeg = {"JPEG", "finer JPEG", "the finest JPEG"};
  if (const Container container = recipe.file.container; HasFidelity(container))
    return std::string(
        (container == Container::kWebp ? kOfWebp : kOfJpeg)[static_cast<size_t>(recipe.file.fidelity)]);
  return fmt::format("{}{}", recipe.StoredFormat().name,
                     recipe.compression && UsesRdo(*recipe.compression) ? " with --rdo" : "");
}

std::string DescribeShortfall(const VisibleError& error, const Recipe& recipe) {
  const auto tenths = [](double psnr) { return std::floor(psnr * 10) / 10; };
  const double floor = recipe.goal.floor;
  if (error.psnr < floor)
    return fmt::format("{} keeps {:.1f} dB, under the floor of {:g}", NameOfStorage(recipe),
                       tenths(error.psnr), floor);
  return fmt::format("{} keeps {:.1f} dB in its worst area, far under the floor of {:g}",
                     NameOfStorage(recipe), tenths(error.worst_tile_psnr), floor);
}

// For a recipe that CanRise.
Trial NextTrial(const Recipe& recipe, const VisibleError& error, const Trial& last) {
  if (IsLossy(recipe.file))
    return {.fidelity =
                recipe.file.fidelity == Fidelity::kLossy ? Fidelity::kNearLossless : Fidelity::kLossless};
  const Compression& compression = recipe.compression.value();
  if (UsesRdo(compression)) return {.format = compression.format, .drops_rdo = true};
  const std::vector<Format>& better = compression.better;
  const bool is_far = recipe.goal.floor - FloorMetBy(error) > kMostGainOfAstcStep;
  const bool skips_one = is_far && better.size() > 1 && InfoOf(better[1]).is_astc();
  return {.format = better[skips_one ? 1 : 0], .drops_rdo = last.drops_rdo};
}

}  // namespace

bool MeetsFloor(const VisibleError& error, double floor) { return floor == 0 || FloorMetBy(error) >= floor; }

bool CanRise(const Recipe& recipe) {
  if (IsLossy(recipe.file)) return recipe.goal.floor > 0 && recipe.file.fidelity != Fidelity::kLossless;
  return recipe.goal.may_rise && recipe.goal.floor > 0 && recipe.compression &&
         (!recipe.compression->better.empty() || UsesRdo(*recipe.compression));
}

bool QualityFloor::Accepts(const Made& made, const Recipe& recipe, std::vector<Finding>& findings) {
  const VisibleError error = made.error.value_or(VisibleError());
  const bool is_low = !MeetsFloor(error, recipe.goal.floor);
  if (is_low && CanRise(recipe)) {
    if (first_shortfall_.empty()) first_shortfall_ = DescribeShortfall(error, recipe);
    trial_ = NextTrial(recipe, error, trial_);
    return false;
  }
  if (!first_shortfall_.empty()) {
    findings.push_back(
        MakeNote(FindingCode::kFormatRaised,
                 fmt::format("{}, so it is stored as {}", first_shortfall_, NameOfStorage(recipe)),
                 "a lower --min-psnr keeps the smaller one"));
  }
  if (is_low) {
    findings.push_back(
        MakeWarning(FindingCode::kLowQuality, DescribeShortfall(error, recipe),
                    fmt::format("{}--min-psnr {:g} accepts it",
                                IsLossy(recipe.file)   ? "--container png loses nothing; "
                                : recipe.goal.may_rise ? ""
                                                       : "name a better format, or leave it to a preset; ",
                                std::max(0.0, std::floor(FloorMetBy(error))))));
  }
  return true;
}

}  // namespace lintex
