#include "pipeline/mips/coverage.h"

#include <atomic>
#include <cmath>

namespace lintex {
namespace {

// Averages of up to 64 8-bit codes fall in the middle of a bin, far from any threshold between bins.
constexpr int kTopBin = 255 * 64;

using Histogram = std::vector<std::atomic<uint64_t>>;

class AlphaCounter : public RowWorker {
 public:
  AlphaCounter(const Cascade& cascade, const RowReader& reader, std::vector<Histogram>& histograms)
      : cascade_(cascade),
        reader_(reader),
        histograms_(histograms),
        source_(cascade.steps[0].width, reader.planes().count()) {}

  void Load(int y, bool owned, PlaneRow row) override {
    reader_.Read(y, source_[0]);
    std::copy_n(source_[0][reader_.planes().alpha()], cascade_.steps[0].width, row[0]);
    if (owned) Take(0, y, row);
  }

  void Take(int step, int, PlaneRow row) override {
    const int width = cascade_.steps[step].width;
    const float* alpha = row[0];
    for (int x = 0, run = 1; x < width; x += run) {
      for (run = 1; x + run < width && alpha[x + run] == alpha[x];) ++run;
      const auto bin = static_cast<size_t>(std::lrint(std::clamp(alpha[x], 0.0F, 1.0F) * kTopBin));
      histograms_[step][bin].fetch_add(static_cast<uint64_t>(run), std::memory_order_relaxed);
    }
  }

 private:
  const Cascade& cascade_;
  const RowReader& reader_;
  std::vector<Histogram>& histograms_;
  PlaneRows source_;
};

// The least alpha that passes once it is rounded to the format.
double PassingAlpha(double cutoff, Format format) {
  const std::optional<int> largest = InfoOf(format).LargestAlphaCode();
  return largest ? (std::ceil(cutoff * *largest - 1e-9) - 0.5) / *largest : cutoff;
}

// For each bin, the share of texels in it and above.
std::vector<double> SharesFrom(const Histogram& histogram, uint64_t texels) {
  std::vector<double> shares(kTopBin + 1);
  uint64_t count = 0;
  for (int bin = kTopBin; bin >= 0; --bin) {
    count += histogram[bin];
    shares[bin] = static_cast<double>(count) / static_cast<double>(texels);
  }
  return shares;
}

}  // namespace

std::vector<float> CoverageScales(Cascade cascade, double cutoff, Format format, const RowReader& reader,
                                  const kernels::RowKernels& kernels) {
  cascade.planes = 1;
  std::vector<Histogram> histograms;
  histograms.reserve(cascade.steps.size());
  while (histograms.size() < cascade.steps.size()) histograms.emplace_back(kTopBin + 1);
  RunCascade(cascade, kernels, [&] { return std::make_unique<AlphaCounter>(cascade, reader, histograms); });

  const double passing = PassingAlpha(cutoff, format);
  const int plain = std::max(1, static_cast<int>(std::ceil(passing * kTopBin - 1e-6)));
  const double wanted = SharesFrom(histograms[0], cascade.steps[0].texels())[plain];
  std::vector<float> scales(cascade.steps.size(), 1);
  for (size_t step = 1; step < scales.size(); ++step) {
    const std::vector<double> shares = SharesFrom(histograms[step], cascade.steps[step].texels());
    const auto miss = [&](int bin) {
      return std::pair(std::abs(shares[bin] - wanted), std::abs(bin - plain));
    };
    int best = plain;
    for (int bin = 1; bin <= kTopBin; ++bin) best = miss(bin) < miss(best) ? bin : best;
    if (best == plain) continue;
    // Move on into any empty bins, so that rounding cannot carry the nearest texels back over the threshold.
    const int away = best < plain ? -1 : 1;
    for (int i = 0;
         i < 8 && best + away >= 1 && best + away <= kTopBin && shares[best + away] == shares[best]; ++i)
      best += away;
    scales[step] = static_cast<float>(passing * kTopBin / (best - 0.5));
  }
  return scales;
}

}  // namespace lintex
