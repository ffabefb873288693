// Searches for the constants of the ASTC encoder's estimates, in blocks/astc/ldr/effort.h.
//
//   astc_tune SIDE PICTURE...
//
// Blocks of SIDE x SIDE texels are sampled from each picture. Each constant in turn is moved for as long as
// that helps, with so few trials that the estimates decide. Tune on other pictures than scripts/bench_astc.py
// measures.
#include <fmt/format.h>

#include <cmath>
#include <cstdio>
#include <random>
#include <utility>

#include "blocks/astc/ldr/encode.h"
#include "codecs/decode.h"
#include "os/file.h"

namespace lintex::blocks::astc {
namespace {

constexpr int kSampledTexels = 40000;

struct Sample {
  Bytes rgba;
  double best_psnr;
};

struct Constant {
  std::string name;
  float* value;
  float step;  // A factor.
};

std::vector<Constant> ConstantsOf(ErrorModel& model) {
  constexpr float kFine = 1.08F, kCoarse = 1.35F;
  std::vector<Constant> constants;
  for (size_t i = 1; i < model.family.size(); ++i)
    constants.push_back({fmt::format("family[{}]", i), &model.family[i], kFine});
  for (size_t i = 0; i < model.by_steps.size(); ++i) {
    constants.push_back({fmt::format("by_steps[{}]", i), &model.by_steps[i], kCoarse});
    constants.push_back({fmt::format("by_texels[{}]", i), &model.by_texels[i], kCoarse});
    constants.push_back({fmt::format("by_detail[{}]", i), &model.by_detail[i], kFine});
  }
  constants.insert(constants.end(), {{"fine_rounding", &model.fine_rounding, kCoarse},
                                     {"grid_noise", &model.grid_noise, kCoarse},
                                     {"grid_gain", &model.grid_gain, kCoarse},
                                     {"grid_roughness", &model.grid_roughness, kCoarse},
                                     {"free_weights", &model.free_weights, kCoarse},
                                     {"shared_grid", &model.shared_grid, kFine},
                                     {"endpoint", &model.endpoint, kCoarse},
                                     {"with_offsets", &model.with_offsets, kCoarse},
                                     {"with_contraction", &model.with_contraction, kCoarse},
                                     {"with_scale", &model.with_scale, kCoarse},
                                     {"with_gray", &model.with_gray, kCoarse},
                                     {"off_scale", &model.off_scale, kCoarse},
                                     {"along_subsets", &model.along_subsets, kCoarse},
                                     {"along_planes", &model.along_planes, kCoarse},
                                     {"along_by_bound", &model.along_by_bound, kCoarse},
                                     {"second_axis", &model.second_axis, kCoarse}});
  return constants;
}

Bytes SampleBlocks(const std::filesystem::path& path, int side) {
  const Image image = DecodeImage(os::ReadFile(path).view(), path.extension().string(), {}).pixels;
  if (std::min(image.width(), image.height()) < side) Fail("{} is smaller than a block", path.string());
  std::mt19937 random(1);
  Bytes rgba;
  for (int block = 0; block < kSampledTexels / (side * side); ++block) {
    const auto left = static_cast<int>(random() % (image.width() / side)) * side;
    const auto top = static_cast<int>(random() % (image.height() / side)) * side;
    for (int i = 0; i < side * side; ++i) {
      for (const float value : image.At(left + i % side, top + i / side))
        rgba.push_back(static_cast<uint8_t>(std::lround(std::clamp(value, 0.0F, 1.0F) * 255)));
    }
  }
  return rgba;
}

double PsnrWith(const Effort& effort, const Bytes& rgba, Footprint footprint) {
  Bytes bits(rgba.size() / 4 / footprint.texels() * kBlockBytes), decoded(rgba.size());
  Encode(rgba, footprint, Profile::kUnorm, effort, Simd::kAuto, bits.data());
  Decode(bits, footprint, Profile::kUnorm, decoded.data());
  double sum = 0;
  for (size_t i = 0; i < rgba.size(); ++i) sum += (rgba[i] - decoded[i]) * (rgba[i] - decoded[i]);
  return 10 *
         std::log10(255 * 255 / (sum / static_cast<double>(rgba.size()) + 0.01));  // Exact is not infinite.
}

// In dB against the best quality, as a mean in which the worst pictures count most.
double LossWith(const Effort& effort, std::span<const Sample> samples, Footprint footprint) {
  double sum = 0;
  for (const Sample& sample : samples)
    sum += std::exp(sample.best_psnr - PsnrWith(effort, sample.rgba, footprint));
  return std::log(sum / static_cast<double>(samples.size()));
}

void Tune(int side, std::span<char*> paths) {
  if (side < 4 || side > kMostSide) Fail("a side has 4 to {} texels", kMostSide);
  const Footprint footprint = {side, side};
  std::vector<Sample> samples;
  for (const char* path : paths) {
    fmt::print("sampling {}\n", path);
    const Bytes rgba = SampleBlocks(path, side);
    samples.push_back({rgba, PsnrWith(EffortOf(Quality::kBest, footprint), rgba, footprint)});
  }
  Effort effort = EffortOf(Quality::kDefault, footprint);
  effort.trials = 2;
  effort.finalists = 0;
  effort.doubt = 2;
  double least = LossWith(effort, samples, footprint);
  fmt::print("at the start: {:.3f} dB lost\n", least);
  for (const Constant& constant : ConstantsOf(effort.model)) {
    const float start = *constant.value;
    for (const float step : {constant.step, 1 / constant.step}) {
      for (;;) {
        const float before = std::exchange(*constant.value, *constant.value * step);
        const double loss = LossWith(effort, samples, footprint);
        if (loss > least - 0.001) {
          *constant.value = before;
          break;
        }
        least = loss;
      }
      if (*constant.value != start) break;
    }
    fmt::print("{} = {:.3g}, was {:.3g}: {:.3f} dB lost\n", constant.name, *constant.value, start, least);
  }
}

}  // namespace
}  // namespace lintex::blocks::astc

int main(int argc, char** argv) try {
  if (argc < 3) lintex::Fail("usage: astc_tune SIDE PICTURE...");
  lintex::blocks::astc::Tune(std::stoi(argv[1]), {argv + 2, argv + argc});
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "astc_tune: %s\n", error.what());
  return 1;
}
