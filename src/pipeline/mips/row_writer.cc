#include "pipeline/mips/row_writer.h"

#include "blocks/s3tc/signed.h"
#include "pipeline/mips/dither.h"

namespace lintex {
namespace {

// A run is written at this size, while it is still in the cache. If the sink is busy, it grows instead.
constexpr size_t kRunBytes = size_t{1} << 19;
constexpr size_t kLongestRunBytes = size_t{1} << 20;  // Of level 0. All levels together fit a huge page.
constexpr int kOnes = 3;

}  // namespace

void AddSignedBias(const kernels::RowKernels& kernels, const float* in, float* out, size_t width) {
  kernels.clamp(in, -1, 1, out, width);
  kernels.scale_and_add(out, blocks::s3tc::kSignedScale, blocks::s3tc::kSignedOffset, out, width);
}

RowWriter::RowWriter(const Recipe& recipe, const PlaneMap& planes, int width,
                     const kernels::RowKernels& kernels, RowSink& sink)
    : recipe_(recipe),
      planes_(planes),
      kernels_(kernels),
      sink_(sink),
      has_bias_(recipe.StoredFormat().texel.is_signed()),
      scratch_(width, kOnes + 1),
      runs_(static_cast<size_t>(recipe.output.levels)) {
  std::fill_n(scratch_[0][kOnes], width, 1.0F);
  size_t total = 0;
  for (int level = 0; level < recipe.output.levels; ++level) {
    Run& run = runs_[level];
    run.row_bytes = recipe.output.RowBytes(level);
    const size_t rows = std::max<size_t>(1, (kLongestRunBytes >> level) / run.row_bytes);
    run.room = std::min(rows * run.row_bytes, recipe.output.LevelBytes(level));
    run.start = std::exchange(total, total + RoundUp<size_t>(run.room, 64));
  }
  bytes_ = Buffer(total);
}

void RowWriter::Write(int level, int y, kernels::ConstPlanes values) {
  const TextureInfo& output = recipe_.output;
  const auto width = static_cast<size_t>(output.shape.AtLevel(level).width);
  const PlaneRow scratch = scratch_[0];
  const float* alpha = planes_.has_alpha ? values[planes_.alpha()] : scratch[kOnes];
  for (int c = 0; c < planes_.colors; ++c) {
    if (recipe_.alpha.premultiply)
      kernels_.multiply(std::exchange(values[c], scratch[c]), alpha, scratch[c], width);
    if (output.transfer != kLinear) EncodeCurve(std::exchange(values[c], scratch[c]), scratch[c], width);
    if (has_bias_) AddSignedBias(kernels_, std::exchange(values[c], scratch[c]), scratch[c], width);
  }
  if (planes_.colors == 1) values[1] = values[2] = values[0];
  if (planes_.repeats_green) values[0] = values[2] = values[1];
  values[3] = alpha;
  if (recipe_.dither) {
    Dither(output.format, y % output.shape.AtLevel(level).height, values, scratch.First(3), width);
    for (int c = 0; c < 3; ++c) values[c] = scratch[c];
  }
  kernels_.pack(values, output.format, output.channels, NextRow(level, y), width);
}

void RowWriter::Copy(int y, const uint8_t* texels, PixelLayout layout) {
  const auto width = static_cast<size_t>(recipe_.output.shape.width);
  if (layout.channels == recipe_.output.channels) {
    std::copy_n(texels, width * layout.bytes(), NextRow(0, y));
  } else {
    kernels_.expand(texels, layout, NextRow(0, y), width);
  }
}

void RowWriter::EncodeCurve(const float* in, float* out, size_t width) const {
  const TextureInfo& output = recipe_.output;
  if (output.transfer.curve == Curve::kSrgb) return kernels_.encode_srgb(in, out, width);
  if (output.transfer.curve == Curve::kGamma)
    return kernels_.power(in, static_cast<float>(1 / output.transfer.gamma), out, width);
  // PQ raises to the 79th power, which leaves too few of a float's digits.
  for (size_t x = 0; x < width; ++x)
    out[x] = static_cast<float>(FromLinear(output.transfer, in[x], output.paper_white));
}

uint8_t* RowWriter::NextRow(int level, int y) {
  Run& run = runs_[level];
  const uint64_t offset = static_cast<uint64_t>(y) * run.row_bytes;
  if (offset != run.offset + run.size || run.size == run.room || (run.size >= kRunBytes && !sink_.IsBusy())) {
    Flush(level);
    run.offset = offset;
  }
  return bytes_.data() + run.start + std::exchange(run.size, run.size + run.row_bytes);
}

void RowWriter::Flush(int level) {
  Run& run = runs_[level];
  if (run.size > 0) sink_.Write(level, run.offset, {bytes_.data() + run.start, std::exchange(run.size, 0)});
}

void RowWriter::Flush() {
  for (int level = 0; level < recipe_.output.levels; ++level) Flush(level);
}

}  // namespace lintex
