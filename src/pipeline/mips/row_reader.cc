#include "pipeline/mips/row_reader.h"

#include <cfloat>
#include <cmath>

#include "image/half.h"

namespace lintex {
namespace {

PlaneMap MapPlanes(PixelLayout layout, const Recipe& recipe) {
  PlaneMap map;
  const bool stays_gray = layout.channels < 3 && recipe.color.icc.empty() && !recipe.normal;
  map.colors = stays_gray ? 1 : 3;
  map.has_alpha = recipe.alpha.use != AlphaUse::kNone;
  const NormalLayout normal = recipe.normal ? recipe.normal->layout : NormalLayout::kTangent;
  map.has_rebuilt_z = normal == NormalLayout::kTwoChannel || normal == NormalLayout::kAlphaGreen;
  if (map.has_rebuilt_z) map.vector[2] = map.stored();
  if (normal == NormalLayout::kAlphaGreen && map.has_alpha) map.vector[0] = map.alpha();
  return map;
}

// The nearest float, or its neighbor if only that one goes on to round to the nearest half.
float ToFloatThenHalf(double exact) {
  const auto nearest = static_cast<float>(exact);
  const float neighbor = std::nextafter(nearest, exact > nearest ? FLT_MAX : -FLT_MAX);
  const auto error = [exact](float value) { return std::abs(HalfToFloat(FloatToHalf(value)) - exact); };
  return error(neighbor) < error(nearest) ? neighbor : nearest;
}

std::vector<float> MakeCurve(SampleType type, const ColorReading& color, const Adjustment& adjustment) {
  std::vector<float> curve(type == SampleType::kU8 ? 256 : 65536);
  const auto codes = static_cast<double>(curve.size());
  for (size_t code = 0; code < curve.size(); ++code) {
    const auto stored = static_cast<double>(code);
    const double value = color.narrow_range ? (stored * 256 / codes - 16) / 219 : stored / (codes - 1);
    curve[code] = ToFloatThenHalf(Adjust(adjustment, ToLinear(color.transfer, value, color.paper_white)));
  }
  return curve;
}

Range ColorRange(const Recipe& recipe) {
  const TextureInfo& output = recipe.output;
  const FormatInfo& format = recipe.StoredFormat();
  const auto light = [&](float stored) {
    return static_cast<float>(
        std::clamp<double>(ToLinear(output.transfer, stored, output.paper_white), -FLT_MAX, FLT_MAX));
  };
  if (recipe.file.container == Container::kHdr) return {0, 0x1.fep126F};
  return {output.transfer.curve == Curve::kPq ? 0 : light(format.low), light(format.high)};
}

}  // namespace

void NormalizeRow(const kernels::RowKernels& kernels, const PlaneMap& map, NormalRange range, PlaneRow in,
                  PlaneRow out, size_t width) {
  const auto [x, y, z] = map.vector;
  kernels.normalize({in[x], in[y], in[z]}, range, {out[x], out[y], out[z]}, width);
}

RowReader::RowReader(const Image& pixels, const Recipe& recipe, const kernels::RowKernels& kernels)
    : pixels_(pixels),
      recipe_(recipe),
      kernels_(kernels),
      width_(static_cast<size_t>(pixels.width())),
      planes_(MapPlanes(pixels.layout(), recipe)),
      color_range_(ColorRange(recipe)) {
  const ColorReading& color = recipe.color;
  const SampleType type = pixels.layout().type;
  const bool divides = recipe.alpha.unpremultiply == Unpremultiply::kLight;
  const bool adjusts = color.adjustment != Adjustment{};
  const bool leaves_the_curve = IsFloat(type) || !color.icc.empty() || color.matrix || divides;
  adjusts_rows_ = adjusts && leaves_the_curve;
  if (!color.icc.empty()) {
    icc_.emplace(color.icc, pixels.layout());
  } else if (!IsFloat(type) && recipe.output.role == Role::kColor) {
    curve_ = MakeCurve(type, color, adjusts_rows_ ? Adjustment{} : color.adjustment);
  }
  if (color.matrix) {
    std::array<float, 9>& matrix = matrix_.emplace();
    for (size_t i = 0; i < 9; ++i) matrix[i] = static_cast<float>((*color.matrix)[i / 3][i % 3]);
  }
  const bool is_data = recipe.output.alpha == AlphaMode::kChannel;
  const FormatInfo& format = recipe.StoredFormat();
  if (is_data && format.sample) alpha_range_ = {format.low, format.high};
  needs_repair_ = leaves_the_curve || (!curve_.empty() && (curve_.front() < 0 || curve_.back() > 1));
  const bool moves_normals = recipe.normal && (recipe.normal->flip_green || recipe.normal->normalize);
  only_decodes_ = !leaves_the_curve && !adjusts && !color.narrow_range && !moves_normals;
}

void RowReader::Unpack(int y, PlaneRow row) const {
  const PixelLayout layout = pixels_.layout();
  const int stored_colors = layout.channels < 3 ? 1 : 3;
  kernels::Planes planes = row.First(stored_colors);
  if (planes_.has_alpha) planes[stored_colors] = row[planes_.alpha()];
  kernels_.unpack(pixels_.Row(y), layout, curve_.empty() ? nullptr : curve_.data(), planes, width_);
  if (icc_) {
    std::vector<float> rgb(3 * width_);
    icc_->Row(pixels_.Row(y), pixels_.width(), rgb.data());
    kernels_.unpack(reinterpret_cast<const uint8_t*>(rgb.data()), {SampleType::kF32, 3}, nullptr,
                    row.First(3), width_);
    return;
  }
  for (int c = stored_colors; c < planes_.colors; ++c) std::copy_n(row[0], width_, row[c]);
  for (int c = 0; c < planes_.colors && IsFloat(layout.type); ++c) DecodeCurve(row[c]);
}

void RowReader::DecodeCurve(float* plane) const {
  const Transfer transfer = recipe_.color.transfer;
  if (transfer == kLinear) return;
  const kernels::Extent extent = kernels_.extent(plane, width_);
  // The kernels are for ordinary values. The formula carries the others through, to be counted and repaired.
  const bool is_ordinary = !extent.has_nan && extent.low > -1000 && extent.high < 1000;
  if (is_ordinary && transfer.curve == Curve::kSrgb) return kernels_.decode_srgb(plane, plane, width_);
  if (is_ordinary && transfer.curve == Curve::kGamma)
    return kernels_.power(plane, static_cast<float>(transfer.gamma), plane, width_);
  for (size_t x = 0; x < width_; ++x)
    plane[x] = static_cast<float>(ToLinear(transfer, plane[x], recipe_.color.paper_white));
}

void RowReader::Orient(PlaneRow row, const NormalHandling& normal) const {
  const bool is_signed = normal.input_range == NormalRange::kSigned;
  if (normal.flip_green) kernels_.scale_and_add(row[1], -1, is_signed ? 0 : 1, row[1], width_);
  if (normal.input_range == normal.output_range) return;
  for (const int c : planes_.vector) {
    if (c < planes_.stored()) kernels_.scale_and_add(row[c], 0.5F, 0.5F, row[c], width_);
  }
}

void RowReader::ReadUnrepaired(int y, PlaneRow row) const {
  Unpack(y, row);
  if (recipe_.alpha.unpremultiply == Unpremultiply::kLight) {
    for (int c = 0; c < planes_.colors; ++c) kernels_.divide(row[c], row[planes_.alpha()], row[c], width_);
  }
  if (matrix_) kernels_.transform(*matrix_, row.First(3), width_);
  for (int c = 0; c < planes_.colors && adjusts_rows_; ++c) {
    for (size_t x = 0; x < width_; ++x)
      row[c][x] = static_cast<float>(Adjust(recipe_.color.adjustment, row[c][x]));
  }
  if (recipe_.normal) Orient(row, *recipe_.normal);
}

void RowReader::Read(int y, PlaneRow row) const {
  ReadUnrepaired(y, row);
  for (int c = 0; c < planes_.stored() && needs_repair_; ++c)
    kernels_.clamp(row[c], Holds(c).low, Holds(c).high, row[c], width_);
  if (!recipe_.normal) return;
  const NormalRange range = recipe_.normal->output_range;
  const auto [x, green, z] = planes_.vector;
  if (planes_.has_rebuilt_z) kernels_.rebuild_z(row[x], row[green], range, row[z], width_);
  if (recipe_.normal->normalize) NormalizeRow(kernels_, planes_, range, row, row, width_);
}

}  // namespace lintex
