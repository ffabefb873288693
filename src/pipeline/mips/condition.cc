#include "pipeline/mips/condition.h"

#include "findings/codes.h"
#include "pipeline/mips/cascade.h"
#include "pipeline/mips/coverage.h"
#include "pipeline/mips/survey.h"
#include "pipeline/mips/taps.h"

namespace lintex {
namespace {

// What the threads share.
struct Chain {
  const RowSource& pixels;
  const Conditioning& how;
  const kernels::RowKernels& kernels;
  const RowReader& reader;
  RowSink& sink;
  Cascade cascade;
  int first_level_step = 0;  // 1 where level 0 is smaller than the source.
  bool copies_level_0 = false;
  std::array<Range, 4> ranges;  // Of the source's planes.
  std::vector<float> alpha_scales;
};

// Whether level 0's texels are the source's, give or take channels that are repeated or constant.
bool CanCopy(PixelLayout layout, const Recipe& recipe, const RowReader& reader) {
  const TextureInfo& output = recipe.output;
  const bool same_curve =
      recipe.color.transfer == output.transfer && recipe.color.paper_white == output.paper_white;
  const bool same_alpha = layout.has_alpha() == reader.planes().has_alpha && !recipe.alpha.premultiply;
  return !recipe.StoredFormat().texel.is_signed() && reader.OnlyDecodes() && same_curve && same_alpha &&
         InfoOf(output.format).sample == layout.type &&
         (output.channels == 4 || output.channels == layout.channels);
}

class LevelWorker : public RowWorker {
 public:
  explicit LevelWorker(const Chain& chain)
      : chain_(chain),
        recipe_(chain.how.recipe),
        kernels_(chain.kernels),
        planes_(chain.reader.planes()),
        writer_(recipe_, planes_, recipe_.output.shape.width, kernels_, chain.sink),
        finished_(recipe_.output.shape.width, planes_.count()) {}

  void Load(int y, bool owned, PlaneRow row) override {
    const bool is_level_0 = owned && chain_.first_level_step == 0;
    const bool is_filtered = chain_.cascade.steps.size() > 1;
    if (is_level_0 && chain_.copies_level_0) {
      writer_.Copy(y, chain_.pixels.Row(y), chain_.pixels.layout());
      if (!is_filtered) return;
    }
    chain_.reader.Read(y, row);
    if (is_level_0 && !chain_.copies_level_0) writer_.Write(0, y, Const(row.First(planes_.stored())));
    if (!is_filtered) return;
    const auto width = static_cast<size_t>(chain_.pixels.width());
    for (int c = 0; c < planes_.stored(); ++c) {
      if (std::max(-chain_.ranges[c].low, chain_.ranges[c].high) > kLargestFiltered) {
        kernels_.clamp(row[c], -kLargestFiltered, kLargestFiltered, row[c], width);
      }
    }
    if (recipe_.alpha.use == AlphaUse::kWeight)
      kernels_.weigh(row.First(planes_.stored()), planes_.colors, width);
  }

  // The filter's own rows stay linear in the source, unclamped and unnormalized, for the levels below.
  void Take(int step, int y, PlaneRow row) override {
    const int level = step - chain_.first_level_step;
    width_ = static_cast<size_t>(chain_.cascade.steps[step].width);
    values_ = Const(row.First(planes_.stored()));
    if (recipe_.alpha.use == AlphaUse::kWeight) {
      const kernels::Planes straight = finished_[0].First(planes_.stored());
      kernels_.unweigh(values_, planes_.colors, straight, width_);
      values_ = Const(straight);
    }
    if (Rings(recipe_.filter)) LimitRinging();
    if (recipe_.normal) Renormalize(row, recipe_.normal->output_range);
    if (!chain_.alpha_scales.empty()) ScaleAlpha(chain_.alpha_scales[step]);
    for (const Channel channel : recipe_.roughness.channels) Widen(channel, level, y);
    writer_.Write(level, y, values_);
  }

  void EndBand() override { writer_.Flush(); }

 private:
  // Moves a plane of `values_` to our own row. Returns where it was.
  const float* Own(int plane) { return std::exchange(values_[plane], finished_[0][plane]); }

  // No value goes below 0 unless the source does, and a source of 0..1 stays in 0..1.
  void LimitRinging() {
    for (int c = 0; c < planes_.stored(); ++c) {
      const float high =
          IsFloat(chain_.pixels.layout().type) ? chain_.reader.Holds(c).high : chain_.ranges[c].high;
      kernels_.clamp(Own(c), chain_.ranges[c].low, high, finished_[0][c], width_);
    }
  }

  void Renormalize(PlaneRow row, NormalRange range) {
    NormalizeRow(kernels_, planes_, range, row, finished_[0], width_);
    for (const int c : planes_.vector) {
      if (c < planes_.stored()) Own(c);
    }
  }

  void ScaleAlpha(float scale) {
    float* alpha = finished_[0][planes_.alpha()];
    kernels_.scale_and_add(Own(planes_.alpha()), scale, 0, alpha, width_);
    kernels_.clamp(alpha, 0, 1, alpha, width_);
  }

  void Widen(Channel channel, int level, int y) {
    // Gray is one plane, which is widened once.
    if (planes_.colors == 1 && channel != recipe_.roughness.channels.front()) return;
    const int plane = channel == Channel::kAlpha ? planes_.alpha()
                                                 : std::min(static_cast<int>(channel), planes_.colors - 1);
    std::memmove(finished_[0][plane], Own(plane), width_ * sizeof(float));
    chain_.how.spread->Widen(level, y, finished_[0][plane]);
  }

  const Chain& chain_;
  const Recipe& recipe_;
  const kernels::RowKernels& kernels_;
  const PlaneMap& planes_;
  RowWriter writer_;
  PlaneRows finished_;
  // The row that Take is at work on.
  kernels::ConstPlanes values_{};
  size_t width_ = 0;
};

class TextureSink : public RowSink {
 public:
  explicit TextureSink(Texture& texture) : texture_(texture) {}

  void Write(int level, uint64_t offset, ByteView bytes) override {
    std::copy(bytes.begin(), bytes.end(), texture_.levels[level].data() + offset);
  }

 private:
  Texture& texture_;
};

// Takes the only level of a texture as a later level of another.
class LevelSink : public RowSink {
 public:
  LevelSink(RowSink& whole, int level) : whole_(whole), level_(level) {}

  void Write(int, uint64_t offset, ByteView bytes) override { whole_.Write(level_, offset, bytes); }
  bool IsBusy() const override { return whole_.IsBusy(); }

 private:
  RowSink& whole_;
  int level_;
};

// Makes all of the recipe's levels from one image.
void FilterChain(const RowSource& pixels, const Shape& shape, const Conditioning& how, RowSink& sink,
                 std::vector<Finding>& findings) {
  const Recipe& recipe = how.recipe;
  const TextureInfo& output = recipe.output;
  const kernels::RowKernels kernels(how.simd);
  const RowReader reader(pixels, recipe, kernels);
  Chain chain = {pixels,
                 how,
                 kernels,
                 reader,
                 sink,
                 {{},
                  reader.planes().count(),
                  recipe.filter,
                  output.wrap,
                  recipe.content,
                  recipe.crosses_seams,
                  recipe.compression.has_value()}};
  if (shape != output.shape || recipe.content) {
    chain.cascade.steps.push_back(shape);
    chain.first_level_step = 1;
  }
  for (int level = 0; level < output.levels; ++level)
    chain.cascade.steps.push_back(output.shape.AtLevel(level));
  chain.copies_level_0 = CanCopy(pixels.layout(), recipe, reader);
  chain.ranges = Survey(pixels, recipe, reader, kernels, findings);
  if (recipe.alpha.coverage_cutoff && chain.cascade.steps.size() > 1)
    chain.alpha_scales =
        CoverageScales(chain.cascade, *recipe.alpha.coverage_cutoff, output.format, reader, kernels);
  const auto make_worker = [&] { return std::make_unique<LevelWorker>(chain); };
  if (!how.neighbors.empty())
    return RunTileCascade(chain.cascade, how.neighbors, reader.planes(), kernels, make_worker);
  RunCascade(chain.cascade, kernels, make_worker, how.stream);
}

using ChainAction = std::function<void(const RowSource& pixels, const Shape& shape, const Conditioning& how,
                                       int level, std::vector<Finding>& findings)>;

// Calls `action` for the source or, where its own levels are kept, for each of them as a texture of one
// level.
void ForEachChain(const SourceImage& source, const Conditioning& how, std::vector<Finding>& findings,
                  const ChainAction& action) {
  const std::optional<int> first = how.recipe.first_kept_level;
  const RowSource held(source.pixels);
  const RowSource& level_0 = how.stream != nullptr ? *how.stream : held;
  if (!first) return action(level_0, source.shape, how, 0, findings);
  Recipe single = how.recipe;
  single.output.levels = 1;
  for (int level = 0; level < how.recipe.output.levels; ++level) {
    single.output.shape = how.recipe.output.shape.AtLevel(level);
    std::vector<Finding> found;
    if (const int stored = *first + level; stored == 0) {
      action(level_0, single.output.shape, {single, how.simd, nullptr, nullptr, how.stream}, level, found);
    } else {
      action(RowSource(source.mips[stored - 1]), single.output.shape, {single, how.simd}, level, found);
    }
    for (Finding& finding : found) {
      if (level > 0) finding.message = fmt::format("in mip {}, {}", level, finding.message);
    }
    MergeFindings(found, findings);
  }
}

}  // namespace

bool ReadsRowsOnce(PixelLayout layout, const Recipe& recipe) {
  return !NeedsRepair(layout, recipe) && !recipe.alpha.coverage_cutoff && !recipe.crosses_seams &&
         !recipe.ocio_output;
}

void Condition(const SourceImage& source, const Conditioning& how, RowSink& sink,
               std::vector<Finding>& findings) {
  ForEachChain(source, how, findings,
               [&](const RowSource& pixels, const Shape& shape, const Conditioning& part, int level,
                   std::vector<Finding>& found) {
                 LevelSink from_level(sink, level);
                 FilterChain(pixels, shape, part, level == 0 ? sink : from_level, found);
               });
}

Texture Condition(const SourceImage& source, const Conditioning& how, std::vector<Finding>& findings) {
  Texture texture(how.recipe.output);
  TextureSink sink(texture);
  Condition(source, how, sink, findings);
  return texture;
}

void SurveyValues(const SourceImage& source, const Conditioning& how, std::vector<Finding>& findings) {
  const kernels::RowKernels kernels(how.simd);
  ForEachChain(
      source, how, findings,
      [&](const RowSource& pixels, const Shape&, const Conditioning& part, int, std::vector<Finding>& found) {
        Survey(pixels, part.recipe, RowReader(pixels, part.recipe, kernels), kernels, found);
      });
}

}  // namespace lintex
