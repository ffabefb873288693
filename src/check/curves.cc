// A curve too many. Where a curve is steep it skips codes, so 8-bit values that have been through one leave
// a comb in the histogram whose teeth stand in known places.
#include "check/subject.h"

#include "findings/codes.h"

namespace lintex {
namespace {

using Histogram = std::array<int, kCodes>;

// The odds, in bits, against the used codes all being ones that `curve` can reach by chance; 0 if some are
// not.
template <typename Curve>
double CombEvidence(const Histogram& histogram, const Curve& curve) {
  std::array<bool, kCodes> reachable{};
  for (int code = 0; code < kCodes; ++code) reachable[std::lround(255 * curve(code / 255.0))] = true;
  double bits = 0;
  for (int code = 1, previous = 0; code < kCodes; ++code) {
    if (histogram[code] > 0 && !reachable[code]) return 0;
    if (histogram[code] > 0) bits += std::log2(code - previous);
    if (reachable[code]) previous = code;
  }
  return bits;
}

bool HasComb(const Histogram& histogram, double (*curve)(Transfer, double, double)) {
  constexpr double kLeastBits = 16;
  const std::array transfers = {kSrgb, GammaTransfer(2.2)};
  return std::any_of(transfers.begin(), transfers.end(), [&](Transfer transfer) {
    return CombEvidence(histogram, [&](double value) { return curve(transfer, value, kReferenceWhite); }) >=
           kLeastBits;
  });
}

// Charcoal, the darkest of common materials, is about sRGB 50.
bool IsDarkerThanAnySurface(const Subject& subject, const Histogram& brightest) {
  constexpr int kDarkest = 30;
  const std::string& word = subject.name.word;
  const bool is_albedo = word.starts_with("alb") || word.starts_with("base") || word.starts_with("diff");
  int dark = 0;
  int all = 0;
  for (int code = 1; code < kCodes; ++code) {
    all += brightest[code];
    dark += code < kDarkest ? brightest[code] : 0;
  }
  return is_albedo && dark > 0.9 * all;
}

}  // namespace

void CheckCurveCount(const Subject& subject, const Shades& shades, std::vector<Finding>& findings) {
  // Linear light in 8 bits has a comb of its own, and a finding of its own.
  if (subject.source.pixels.layout().type == SampleType::kU8 && shades.transfer() == kLinear) return;
  Histogram channels{};
  Histogram brightest{};
  ForEachTexel(Thin(subject.source.pixels, 128), [&](const Rgba& texel, int, int) {
    if (texel[3] == 0) return;
    size_t most = 0;
    for (int c = 0; c < 3; ++c) {
      const auto code = static_cast<size_t>(std::lround(std::clamp(shades(texel[c]).code, 0.0F, 255.0F)));
      ++channels[code];
      most = std::max(most, code);
    }
    ++brightest[most];
  });
  const auto warn = [&](FindingCode code, const char* message) {
    findings.push_back(MakeWarning(
        code, message, "look for a step that converts it twice, and export it again from the original",
        subject.source.shape.texels()));
  };
  if (HasComb(channels, FromLinear)) {
    warn(FindingCode::kEncodedTwice,
         "it looks encoded once too often: its dark shades have just the gaps that a gamma curve leaves");
  } else if (HasComb(channels, ToLinear)) {
    warn(FindingCode::kLinearizedTwice,
         "it looks linearized once too often: its light shades have just the gaps that this leaves");
  } else if (IsDarkerThanAnySurface(subject, brightest)) {
    warn(FindingCode::kLinearizedTwice,
         "it looks linearized once too often: nearly all of it is darker than charcoal");
  }
}

}  // namespace lintex
