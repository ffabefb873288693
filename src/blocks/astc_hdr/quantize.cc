// The forms of a mode that reach far enough are tried. Each field makes up for how the earlier ones were
// rounded.
#include "blocks/astc_hdr/quantize.h"

#include <limits>
#include <span>

#include "blocks/astc_hdr/fields.h"

namespace lintex::blocks::astc_hdr {
namespace {

using astc::BitPlace;
using astc::EndpointMode;

// Adds the spare bits of a form to the fields as they are without them.
template <size_t kFields>
constexpr std::array<EndpointField, kFields> WithSpares(std::array<EndpointField, kFields> fields, int shift,
                                                        std::string_view form,
                                                        std::span<const BitPlace> spares) {
  for (int bit = 0; bit < 12; ++bit) {
    for (size_t i = 0; i < spares.size(); ++i) {
      const std::optional<BitPlace> use = astc::UseOfSpareBit(form, i);
      if (!use || use->bit != bit) continue;
      EndpointField& field = fields[use->word];
      if (spares[i].word == field.value) {
        ++field.low_bits;
      } else {
        field.high_places[field.high_bits++] = spares[i];
      }
    }
  }
  for (EndpointField& field : fields) field.shift = shift;
  return fields;
}

// Red, green, blue and the scale.
constexpr auto kScaleFields = [] {
  std::array<std::array<EndpointField, 4>, std::size(astc::kScaleForms)> forms;
  for (int form = 0; form < std::ssize(forms); ++form) {
    forms[form] = WithSpares<4>({{{0, 6}, {1, 5}, {2, 5}, {3, 5}}}, astc::ShiftOfScaleForm(form),
                                astc::kScaleForms[form], astc::kScaleSpares);
  }
  return forms;
}();
constexpr int kDirectScaleForm = 5;  // Its green and blue are no differences.

// The specification's a, b0, b1, c, d0 and d1.
constexpr auto kRgbFields = [] {
  std::array<std::array<EndpointField, 6>, std::size(astc::kRgbForms)> forms;
  for (int form = 0; form < std::ssize(forms); ++form) {
    const int bits = astc::SignedBitsOfRgbForm(form);
    const EndpointField a = {.value = 0, .low_bits = 8, .high_bits = 1, .high_places = {{{1, 6}}}};
    forms[form] = WithSpares<6>({{a, {2, 6}, {3, 6}, {1, 6}, {4, bits, 0, true}, {5, bits, 0, true}}},
                                astc::ShiftOfRgbForm(form), astc::kRgbForms[form], astc::kRgbSpares);
  }
  return forms;
}();

// Keeps the best of the forms that are tried.
class FormSearch {
 public:
  FormSearch(const Line& line, astc::Range range) : line_(line), range_(range) {}

  StoredLine Run(EndpointMode mode) {
    if (mode == EndpointMode::kHdrGrayWide) {
      TryWideGrays();
    } else if (mode == EndpointMode::kHdrGrayNarrow) {
      TryNarrowGrays();
    } else if (mode == EndpointMode::kHdrRgbScale) {
      TryScaleForms();
    } else {
      TryRgbForms();
      if (mode != EndpointMode::kHdrRgb) AddAlpha(mode);
    }
    return best_;
  }

  // With the brightest channel of the second end in the place of red. Returns which that was.
  static int PutMajorFirst(std::array<Color, 2>& ends) {
    const int major = ends[1][0] >= std::max(ends[1][1], ends[1][2]) ? 0 : ends[1][1] >= ends[1][2] ? 1 : 2;
    for (Color& end : ends) std::swap(end[0], end[major]);
    return major;
  }

  static float ExcessOfScaleForm(int form, const std::array<Color, 2>& ends) {
    const auto& [red, green, blue, scale] = kScaleFields[form];
    if (form == kDirectScaleForm) return 0;
    return std::max({green.Excess(ends[1][0] - ends[1][1]), blue.Excess(ends[1][0] - ends[1][2]),
                     scale.Excess(GrayOf(ends[1] - ends[0]))});
  }

  static float ExcessOfRgbForm(int form, const std::array<Color, 2>& ends) {
    const auto& [a, b0, b1, c, d0, d1] = kRgbFields[form];
    const Color span = ends[1] - ends[0];
    return std::max({b0.Excess(ends[1][0] - ends[1][1]), b1.Excess(ends[1][0] - ends[1][2]),
                     c.Excess(std::max(span[0], 0.0F)), d0.Excess(span[1] - span[0]),
                     d1.Excess(span[2] - span[0])});
  }

 private:
  static constexpr int kFittingForms = 2;  // How many are tried of those that reach far enough.

  float CostOfMoving(float d0, float d1) const {
    return d0 * (line_.cost00 * d0 + 2 * line_.cost01 * d1) + line_.cost11 * d1 * d1;
  }

  // Over the channels from `first` to `last`.
  void Offer(EndpointMode mode, const astc::EndpointValues& values, int first = 0, int last = 2) {
    const std::array<astc::Endpoint, 2> decoded = astc::DecodeEndpoints(mode, values);
    StoredLine stored = {values};
    for (int e = 0; e < 2; ++e) {
      for (int c = 0; c <= last; ++c)
        stored.ends[e][c] =
            static_cast<float>(decoded[e][c]) * (astc::IsHdrChannel(mode, c) ? 1 : kUnitsOfAlphaCode);
    }
    const Color d0 = stored.ends[0] - line_.ends[0], d1 = stored.ends[1] - line_.ends[1];
    float cost = 0;
    for (int c = first; c <= last; ++c) cost += CostOfMoving(d0[c], d1[c]);
    if (cost >= cost_) return;
    cost_ = cost;
    best_ = stored;
  }

  // Whether a form that falls short by so much may still be the best.
  bool IsWithinReach(float excess, int shift) const {
    constexpr int kMostSteps = 4;
    return excess * static_cast<float>(astc::LevelsOf(range_)) <=
           static_cast<float>(kMostSteps * 256 << shift);
  }

  // Endpoints are clamped at 0. So a channel that should be black is aimed low enough to be rounded to no
  // more.
  float KeepingBlack(float aim, float wanted, const EndpointField& field) const {
    return wanted < 0.25F ? -field.step() * 127.5F / static_cast<float>(astc::LevelsOf(range_) - 1) : aim;
  }

  // Where the first end should be, once the second has missed by so much.
  float FirstEnd(float wanted, float miss_of_second) const {
    return wanted - miss_of_second * line_.cost01 / line_.cost00;
  }

  // Values in the other order give a second set of grays, between those of the first.
  void TryWideGrays() {
    const float low = line_.ends[0][0], high = line_.ends[1][0];
    for (const bool is_between : {false, true}) {
      FieldWriter writer(range_);
      writer.Set({is_between ? 1 : 0, 8, 4}, is_between ? low - 8 : low);
      writer.Set({is_between ? 0 : 1, 8, 4}, is_between ? high + 8 : high);
      Offer(EndpointMode::kHdrGrayWide, writer.values());
    }
  }

  void TryNarrowGrays() {
    const float low = line_.ends[0][0], high = line_.ends[1][0];
    for (const int shift : {1, 2}) {
      EndpointField base = {.value = 0, .low_bits = 7, .shift = shift};
      for (int bit = 3 + shift; bit < 8; ++bit) base.high_places[base.high_bits++] = {1, bit};
      FieldWriter writer(range_);
      writer.SetBit({0, 7}, shift - 1);
      const float first = writer.Set(base, low);
      writer.Set({1, 3 + shift, shift}, high - first);
      Offer(EndpointMode::kHdrGrayNarrow, writer.values());
    }
  }

  void TryScaleForms() {
    std::array<Color, 2> turned = line_.ends;
    const int major = PutMajorFirst(turned);
    for (int form = 0, fitting = 0; form < std::ssize(kScaleFields) && fitting < kFittingForms; ++form) {
      const float excess = ExcessOfScaleForm(form, turned);
      if (!IsWithinReach(excess, astc::ShiftOfScaleForm(form))) continue;
      if (excess == 0) ++fitting;
      const bool is_direct = form == kDirectScaleForm;
      const auto& [low, high] = is_direct ? line_.ends : turned;
      const int bits = is_direct ? 15 : form == 4 ? 12 | major : major << 2 | form;
      constexpr BitPlace kPlaces[] = {{0, 6}, {0, 7}, {1, 7}, {2, 7}};
      FieldWriter writer(range_);
      for (int i = 0; i < 4; ++i) writer.SetBit(kPlaces[i], bits >> i);
      const std::array<EndpointField, 4>& fields = kScaleFields[form];
      Color second;
      second[0] = writer.Set(fields[0], high[0]);
      for (int c = 1; c < 3; ++c) {
        const float wanted = KeepingBlack(high[c], high[c], fields[c]);
        second[c] =
            is_direct ? writer.Set(fields[c], wanted) : second[0] - writer.Set(fields[c], second[0] - wanted);
      }
      writer.Set(fields[3], GrayOf(second) - FirstEnd(GrayOf(low), GrayOf(second - high)));
      Offer(EndpointMode::kHdrRgbScale, writer.values());
    }
  }

  void TryRgbForms() {
    std::array<Color, 2> turned = line_.ends;
    const int major = PutMajorFirst(turned);
    const auto& [low, high] = turned;
    int fitting = 0;
    for (int form = std::size(astc::kRgbForms) - 1; form >= 0 && fitting < kFittingForms; --form) {
      const float excess = ExcessOfRgbForm(form, turned);
      if (!IsWithinReach(excess, astc::ShiftOfRgbForm(form))) continue;
      if (excess == 0) ++fitting;
      FieldWriter writer(range_);
      for (int i = 0; i < 3; ++i) writer.SetBit({1 + i, 7}, form >> i);
      for (int i = 0; i < 2; ++i) writer.SetBit({4 + i, 7}, major >> i);
      const std::array<EndpointField, 6>& fields = kRgbFields[form];
      const float second = writer.Set(fields[0], high[0]);
      const float span =
          writer.Set(fields[3], second - KeepingBlack(FirstEnd(low[0], second - high[0]), low[0], fields[3]));
      Color seconds;
      for (int c = 1; c < 3; ++c)
        seconds[c] = second - writer.Set(fields[c], second - KeepingBlack(high[c], high[c], fields[c]));
      for (int c = 1; c < 3; ++c) {
        const float first = FirstEnd(low[c], std::max(seconds[c], 0.0F) - high[c]);
        writer.Set(fields[3 + c], seconds[c] - span - KeepingBlack(first, low[c], fields[3 + c]));
      }
      Offer(EndpointMode::kHdrRgb, writer.values());
    }
    if (fitting >= kFittingForms) return;
    FieldWriter direct(range_);
    for (int c = 0; c < 3; ++c) {
      const int bits = c < 2 ? 8 : 7;
      for (int e = 0; c == 2 && e < 2; ++e) direct.SetBit({4 + e, 7}, 1);
      const float second = direct.Set({2 * c + 1, bits, 12 - bits}, line_.ends[1][c]);
      direct.Set({2 * c, bits, 12 - bits}, FirstEnd(line_.ends[0][c], second - line_.ends[1][c]));
    }
    Offer(EndpointMode::kHdrRgb, direct.values());
  }

  void AddAlpha(EndpointMode mode) {
    const astc::EndpointValues color = best_.values;
    const float first = line_.ends[0][3], second = line_.ends[1][3];
    cost_ = std::numeric_limits<float>::max();
    const int forms = mode == EndpointMode::kHdrRgba ? 4 : 1;
    for (int form = 0; form < forms; ++form) {
      FieldWriter writer(range_);
      for (int i = 0; i < 2; ++i) writer.SetBit({6 + i, 7}, form >> i);
      if (mode == EndpointMode::kHdrRgbLdrAlpha) {
        for (int e = 0; e < 2; ++e) writer.Set({6 + e, 8}, line_.ends[e][3] / kUnitsOfAlphaCode);
      } else if (form == 3) {
        for (int e = 0; e < 2; ++e) writer.Set({6 + e, 7, 5}, line_.ends[e][3]);
      } else {
        EndpointField base = {.value = 6, .low_bits = 7, .shift = 4 - form};
        for (int bit = 6 - form; bit < 7; ++bit) base.high_places[base.high_bits++] = {7, bit};
        const float stored = writer.Set(base, first);
        writer.Set({7, 6 - form, 4 - form, true}, second - stored);
      }
      astc::EndpointValues values = color;
      values[6] = writer.values()[6];
      values[7] = writer.values()[7];
      Offer(mode, values, 3, 3);
    }
  }

  const Line& line_;
  astc::Range range_;
  StoredLine best_;
  float cost_ = std::numeric_limits<float>::max();
};

}  // namespace

StoredLine Quantize(const Line& line, EndpointMode mode, astc::Range range) {
  return FormSearch(line, range).Run(mode);
}

float StepNear(const std::array<Color, 2>& ends, EndpointMode mode) {
  if (mode == EndpointMode::kHdrGrayWide) return 16;
  if (mode == EndpointMode::kHdrGrayNarrow) return ends[1][0] - ends[0][0] < 32 ? 2 : 4;
  std::array<Color, 2> turned = ends;
  FormSearch::PutMajorFirst(turned);
  if (mode == EndpointMode::kHdrRgbScale) {
    int form = 0;
    while (FormSearch::ExcessOfScaleForm(form, turned) > kScaleFields[form][0].step()) ++form;
    return kScaleFields[form][0].step();
  }
  for (int form = std::size(astc::kRgbForms) - 1; form >= 0; --form) {
    if (FormSearch::ExcessOfRgbForm(form, turned) <= kRgbFields[form][0].step())
      return kRgbFields[form][0].step();
  }
  return 22;  // The root of the mean square of 16, 16 and 32.
}

}  // namespace lintex::blocks::astc_hdr
