#include "pipeline/mips/row_reader.h"

#include <cfloat>
#include <cmath>

#include "image/half.h"

namespace lintex {
namespace {

PlaneMap MapPlanes(PixelLayout layout, const Recipe& recipe) {
  PlaneMap map;
  const std::vector<Channel>& widened = recipe.roughness.channels;
  const bool widens_one = widened.size() == 1 && widened[0] != Channel::kAlpha &&
                          std::min(recipe.output.channels, recipe.StoredFormat().channels) > 1;
  const bool stays_gray = layout.channels < 3 && recipe.color.icc.empty() && !recipe.normal && !widens_one;
  map.colors = stays_gray ? 1 : 3;
  map.has_alpha = recipe.alpha.use != AlphaUse::kNone;
  const VectorChannels vector = ChannelsOf(recipe.normal ? recipe.normal->layout : NormalLayout::kTangent);
  map.has_rebuilt_z = !vector.z;
  map.repeats_green = vector.repeats_green;
  // A normal map has three planes of color, so each channel is the plane of its own number.
  map.vector = {static_cast<int>(vector.x), static_cast<int>(vector.y),
                vector.z ? static_cast<int>(*vector.z) : map.stored()};
  return map;
}

// The nearest float, or its neighbor if only that one goes on to round to the nearest half.
float ToFloatThenHalf(double exact) {
  const auto nearest = static_cast<float>(exact);
  const float neighbor = std::nextafter(nearest, exact > nearest ? FLT_MAX : -FLT_MAX);
  const auto error = [exact](float value) { return std::abs(HalfToFloat(FloatToHalf(value)) - exact); };
  return error(neighbor) < error(nearest) ? neighbor : nearest;
}

size_t CodesOf(SampleType type) { return type == SampleType::kU8 ? 256 : 65536; }

float CurveAt(size_t code, SampleType type, const ColorReading& color, const Adjustment& adjustment) {
  const auto stored = static_cast<double>(code), codes = static_cast<double>(CodesOf(type));
  const double value = color.narrow_range ? (stored * 256 / codes - 16) / 219 : stored / (codes - 1);
  return ToFloatThenHalf(Adjust(adjustment, ToLinear(color.transfer, value, color.paper_white)));
}

std::vector<float> MakeCurve(SampleType type, const ColorReading& color, const Adjustment& adjustment) {
  std::vector<float> curve(CodesOf(type));
  for (size_t code = 0; code < curve.size(); ++code) curve[code] = CurveAt(code, type, color, adjustment);
  return curve;
}

// Where nothing comes between a table of codes and the adjustment, the table holds both.
bool IsAllTable(SampleType type, const Recipe& recipe) {
  return !IsFloat(type) && recipe.color.icc.empty() && !recipe.color.matrix &&
         recipe.alpha.unpremultiply != Unpremultiply::kLight;
}

// Most files are 8-bit sRGB, and a small one takes hardly longer to convert than that table does to make.
std::vector<float> CurveFor(SampleType type, const ColorReading& color, const Adjustment& adjustment) {
  if (type != SampleType::kU8 || color.transfer != kSrgb || color.narrow_range || adjustment != Adjustment{})
    return MakeCurve(type, color, adjustment);
  static const std::vector<float> srgb = MakeCurve(SampleType::kU8, {.transfer = kSrgb}, {});
  return srgb;
}

Range ColorRange(const Recipe& recipe) {
  const TextureInfo& output = recipe.output;
  const FormatInfo& format = recipe.StoredFormat();
  const auto light = [&](float stored) {
    return static_cast<float>(
        std::clamp<double>(ToLinear(output.transfer, stored, output.paper_white), -FLT_MAX, FLT_MAX));
  };
  return {output.transfer.curve == Curve::kPq ? 0 : light(format.low), light(format.high)};
}

}  // namespace

bool NeedsRepair(PixelLayout layout, const Recipe& recipe) {
  if (!IsAllTable(layout.type, recipe)) return true;
  const auto light = [&](size_t code) {
    return CurveAt(code, layout.type, recipe.color, recipe.color.adjustment);
  };
  return recipe.output.role == Role::kColor && (light(0) < 0 || light(CodesOf(layout.type) - 1) > 1);
}

void NormalizeRow(const kernels::RowKernels& kernels, const PlaneMap& map, NormalRange range, PlaneRow in,
                  PlaneRow out, size_t width) {
  const auto [x, y, z] = map.vector;
  kernels.normalize({in[x], in[y], in[z]}, range, {out[x], out[y], out[z]}, width);
}

RowReader::RowReader(const RowSource& pixels, const Recipe& recipe, const kernels::RowKernels& kernels)
    : pixels_(pixels),
      recipe_(recipe),
      kernels_(kernels),
      width_(static_cast<size_t>(pixels.width())),
      planes_(MapPlanes(pixels.layout(), recipe)),
      color_range_(ColorRange(recipe)),
      needs_repair_(NeedsRepair(pixels.layout(), recipe)) {
  const FormatInfo& format = recipe.StoredFormat();
  const bool has_wide_alpha = format.sample || (format.is_astc() && format.texel.is_float());
  if (recipe.output.alpha == AlphaMode::kChannel && has_wide_alpha) alpha_range_ = {format.low, format.high};
  AddColorOperations();
  if (recipe.normal) AddNormalOperations(*recipe.normal);
}

void RowReader::AddColorOperations() {
  const ColorReading& color = recipe_.color;
  const SampleType type = pixels_.layout().type;
  if (recipe_.alpha.unpremultiply == Unpremultiply::kLight) {
    before_repair_.emplace_back([this](PlaneRow row) {
      for (int c = 0; c < planes_.colors; ++c) kernels_.divide(row[c], row[planes_.alpha()], row[c], width_);
    });
  }
  if (color.matrix) {
    std::array<float, 9> matrix{};
    for (size_t i = 0; i < 9; ++i) matrix[i] = static_cast<float>((*color.matrix)[i / 3][i % 3]);
    before_repair_.emplace_back(
        [this, matrix](PlaneRow row) { kernels_.transform(matrix, row.First(3), width_); });
  }

  const bool is_all_table = IsAllTable(type, recipe_);
  const bool adjusts = color.adjustment != Adjustment{};
  if (adjusts && !is_all_table) {
    before_repair_.emplace_back([this](PlaneRow row) {
      for (int c = 0; c < planes_.colors; ++c) {
        for (size_t x = 0; x < width_; ++x)
          row[c][x] = static_cast<float>(Adjust(recipe_.color.adjustment, row[c][x]));
      }
    });
  }
  if (!color.icc.empty()) {
    icc_.emplace(color.icc, pixels_.layout());
  } else if (!IsFloat(type) && recipe_.output.role == Role::kColor) {
    curve_ = CurveFor(type, color, is_all_table ? color.adjustment : Adjustment{});
  }
  if (recipe_.alpha.multiplies_back) {
    before_repair_.emplace_back([this](PlaneRow row) {
      const float* alpha = row[planes_.alpha()];
      for (int c = 0; c < planes_.colors; ++c) {
        for (size_t x = 0; x < width_; ++x) row[c][x] *= alpha[x] > 0 ? alpha[x] : 1;
      }
    });
  }
  curve_is_plain_ = is_all_table && !adjusts && !color.narrow_range;
}

void RowReader::AddNormalOperations(const NormalHandling& normal) {
  if (normal.flip_green) {
    const float offset = normal.input_range == NormalRange::kSigned ? 0 : 1;
    before_repair_.emplace_back([this, offset, y = planes_.vector[1]](PlaneRow row) {
      kernels_.scale_and_add(row[y], -1, offset, row[y], width_);
    });
  }
  if (normal.input_range != normal.output_range) {
    const bool to_signed = normal.output_range == NormalRange::kSigned;
    before_repair_.emplace_back(
        [this, scale = to_signed ? 2.0F : 0.5F, offset = to_signed ? -1.0F : 0.5F](PlaneRow row) {
          for (const int c : planes_.vector) {
            if (c < planes_.stored()) kernels_.scale_and_add(row[c], scale, offset, row[c], width_);
          }
        });
  }
  if (normal.rebuilds_z) {
    after_repair_.emplace_back([this, range = normal.output_range](PlaneRow row) {
      kernels_.rebuild_z(row[0], row[1], range, row[2], width_);
    });
  }
  if (normal.normalize) {
    after_repair_.emplace_back([this, range = normal.output_range](PlaneRow row) {
      NormalizeRow(kernels_, planes_, range, row, row, width_);
    });
  }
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

void RowReader::ReadUnrepaired(int y, PlaneRow row) const {
  Unpack(y, row);
  for (const Operation& operation : before_repair_) operation(row);
}

void RowReader::Read(int y, PlaneRow row) const {
  ReadUnrepaired(y, row);
  for (int c = 0; c < planes_.stored() && needs_repair_; ++c)
    kernels_.clamp(row[c], Holds(c).low, Holds(c).high, row[c], width_);
  if (recipe_.normal && planes_.has_rebuilt_z) {
    const auto [x, green, z] = planes_.vector;
    kernels_.rebuild_z(row[x], row[green], recipe_.normal->output_range, row[z], width_);
  }
  for (const Operation& operation : after_repair_) operation(row);
}

}  // namespace lintex
