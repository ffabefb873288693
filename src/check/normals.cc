#include <cmath>
#include <functional>
#include <map>

#include "check/subject.h"
#include "findings/checks.h"
#include "findings/codes.h"
#include "image/normal.h"
#include "usage/look.h"
#include "usage/pixel_rules.h"

namespace lintex {
namespace {

using enum Severity;

constexpr int kSampleSide = 64;
constexpr float kLengthTolerance = 0.1F;
constexpr double kToleratedShare = 0.01;

// Some of a map's texels, with signed values mapped to 0..1.
struct NormalSample {
  SourceImage image;
  PixelStats stats;
  Look look;
  // The plain color between the charts of an atlas, if it is not black. `image` has black in its place.
  std::optional<Rgba> padding;

  // By the fitted rules, which know normal maps that are too rough or too short for `look`.
  float OddsOfNormal() const {
    return OddsOf(ScorePixels(MeasureFeatures(TakeSample(image), stats)))[static_cast<size_t>(Role::kNormal)];
  }
  bool LooksNormal() const { return look.kind == LookKind::kNormal; }
  // With so few colors, a swatch of paint and a normal map cannot be told apart.
  bool IsPlain() const { return stats.colors <= 4; }
  // Light and shade move red and green together, whereas slopes in X and Y are unrelated.
  bool IsShaded() const { return std::abs(stats.correlation[0]) >= 0.8F; }
  // How far the average of X or Y is from 0, in stored values.
  float Tilt() const {
    return std::max(std::abs(stats.channels[0].mean - 0.5F), std::abs(stats.channels[1].mean - 0.5F));
  }
};

template <typename Map>
NormalSample MapSample(const Image& texels, bool is_lossy, const Map& map) {
  NormalSample sample = {
      {.pixels = Image(texels.width(), texels.height(), {SampleType::kU16, 4}), .is_lossy = is_lossy}};
  ForEachTexel(texels, [&](Rgba texel, int x, int y) {
    for (int c = 0; c < 3; ++c) texel[c] = static_cast<float>(map(texel[c]));
    sample.image.pixels.Set(x, y, texel);
  });
  sample.stats = SamplePixels(sample.image);
  sample.look = LookOf(sample.stats);
  return sample;
}

bool IsSigned(const Subject& subject) {
  if (subject.role.role == Role::kNormal) return subject.role.normal.range == NormalRange::kSigned;
  return IsFloat(subject.source.pixels.layout().type) &&
         subject.options.normal_range.value_or(subject.stats.range) == NormalRange::kSigned;
}

struct Vector {
  float x, y, z;

  float Length() const { return std::sqrt(x * x + y * y + z * z); }
};

Vector Unpack(const Rgba& texel) { return {2 * texel[0] - 1, 2 * texel[1] - 1, 2 * texel[2] - 1}; }

// Atlases leave the space between their charts black.
bool IsBlack(const Rgba& texel) {
  return std::max({std::abs(texel[0]), std::abs(texel[1]), std::abs(texel[2])}) < 0.03F;
}

bool IsPadding(const Rgba& texel, const std::optional<Rgba>& padding) {
  const auto is_near = [&](int c) { return std::abs(texel[c] - (*padding)[c]) < 0.03F; };
  return padding && is_near(0) && is_near(1) && is_near(2);
}

// Bakers also pad with white, gray or any other color. It is padding if it is no vector, covers a tenth of
// the image, and leaves a normal map when it is taken away.
NormalSample WithoutPadding(NormalSample sample) {
  std::map<Rgba, int> counts;
  const Image& texels = sample.image.pixels;
  ForEachTexel(texels, [&](const Rgba& texel, int, int) { ++counts[{texel[0], texel[1], texel[2], 1}]; });
  const auto commonest =
      *std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
  const Rgba color = commonest.first;
  const Vector vector = Unpack(color);
  // What is merely too short or inside out still lies along Z.
  const bool is_along_z = std::abs(vector.z) > 0.2F && std::abs(vector.z) > 0.8F * vector.Length();
  const bool is_unit = std::abs(vector.Length() - 1) <= kLengthTolerance;
  if (10 * commonest.second < texels.width() * texels.height() || IsBlack(color) || is_along_z || is_unit)
    return sample;
  NormalSample rest = MapSample(texels, sample.image.is_lossy, std::identity());
  ForEachTexel(texels, [&](const Rgba& texel, int x, int y) {
    if (IsPadding(texel, color)) rest.image.pixels.Set(x, y, {0, 0, 0, texel[3]});
  });
  rest.stats = SamplePixels(rest.image);
  rest.look = LookOf(rest.stats);
  rest.padding = color;
  return rest.LooksNormal() && !rest.IsPlain() ? std::move(rest) : std::move(sample);
}

// The share of the texels, black ones aside, that pass `test`.
template <typename Test>
float Share(const NormalSample& sample, const Test& test) {
  int counted = 0;
  int passed = 0;
  ForEachTexel(sample.image.pixels, [&](const Rgba& texel, int, int) {
    if (IsBlack(texel)) return;
    ++counted;
    passed += test(Unpack(texel)) ? 1 : 0;
  });
  return static_cast<float>(passed) / static_cast<float>(std::max(counted, 1));
}

// False for a normal map however badly made: too long, too short, inside out, or with another map in blue.
bool LooksLikePicture(const NormalSample& sample) {
  if (sample.LooksNormal() || sample.stats.gray_slopes != GraySlopes::kNone) return false;
  if (sample.stats.IsGray()) return true;
  if (sample.Tilt() < 0.04F && !sample.IsShaded()) return false;
  if (sample.OddsOfNormal() > 0.5F) return false;
  if (sample.stats.unit < 0.5F && !sample.IsPlain() && (sample.IsShaded() || sample.Tilt() > 0.15F))
    return true;
  // Z is the largest part of most normals, whereas gray has equal parts.
  return Share(sample, [](const Vector& v) {
           if (v.z < 0) return v.z < -0.8F * v.Length() && std::abs(v.Length() - 1) < kLengthTolerance;
           return v.z > 0.6F * v.Length() && v.z > std::max(v.x, v.y) + 0.3F;
         }) < 0.5F;
}

struct AppliedCurve {
  bool was_encoded = false;
  NormalSample undone;
};

// sRGB moves the flat normal's 128 to 188 or to 55, and so does power 2.2, nearly. The map has been through a
// curve if undoing it brings the vectors back to the center, or to unit length.
std::optional<AppliedCurve> FindAppliedCurve(const NormalSample& sample,
                                             std::initializer_list<Transfer> curves) {
  if (sample.stats.IsGray()) return std::nullopt;
  for (const Transfer curve : curves) {
    for (const bool was_encoded : {true, false}) {
      NormalSample undone = MapSample(sample.image.pixels, sample.image.is_lossy, [&](double value) {
        return was_encoded ? ToLinear(curve, value) : FromLinear(curve, value);
      });
      const bool is_centered = undone.Tilt() < 0.08F && sample.Tilt() > 0.15F && sample.stats.unit < 0.8F;
      const bool is_unit = undone.stats.unit > 0.85F && sample.stats.unit < 0.5F && sample.Tilt() > 0.04F;
      if (undone.LooksNormal() && (is_centered || is_unit))
        return AppliedCurve{was_encoded, std::move(undone)};
    }
  }
  return std::nullopt;
}

Finding DescribeAppliedCurve(const Subject& subject, const AppliedCurve& applied, Severity level) {
  return MakeFinding(
      FindingCode::kNormalGamma, level,
      fmt::format(
          "this normal map has been {} by a gamma curve, which tilts every vector; with that undone, {}",
          applied.was_encoded ? "brightened" : "darkened", applied.undone.look.reason),
      "export it again as linear, non-color or raw data", subject.source.shape.texels());
}

// Stricter than convert's reading, which takes a map that is inside out or too short for another layout.
NormalLayout LayoutToHoldTo(const NormalSample& sample) {
  const NormalLayout layout = FindNormalEncoding(sample.image).layout;
  const ChannelStats& blue = sample.stats.channels[2];
  // A missing Z is stored as 0, which the mapping of a signed map moves to a half.
  const bool has_no_z = blue.zero >= 0.99F || (blue.deviation == 0 && std::abs(blue.mean - 0.5F) < 1e-4F);
  if (UsesAlpha(layout)) return layout;
  if (has_no_z) return NormalLayout::kTwoChannel;
  const bool is_near_z_axis = Share(sample, [](const Vector& v) { return std::abs(v.z) > 0.6F; }) > 0.7F;
  return layout == NormalLayout::kObject && !is_near_z_axis ? layout : NormalLayout::kTangent;
}

void CountBadVectors(const Subject& subject, const NormalSample& sample, NormalLayout layout,
                     std::vector<Finding>& findings) {
  const bool is_signed = IsSigned(subject);
  const bool has_z = StoresZ(layout);
  const VectorChannels channels = ChannelsOf(layout);
  const bool alpha_hides = has_z && !UsesAlpha(layout) && subject.stats.transparent < 0.99F;
  uint64_t counted = 0;
  Finding length = MakeWarning(FindingCode::kNormalLength, "are not of unit length",
                               "bake it again, or convert with --normalize");
  Finding inward = MakeWarning(FindingCode::kNormalInward, "point into the surface",
                               "bake it again, with the cage and the faces' winding checked");
  ForEachTexel(subject.source.pixels, [&](const Rgba& texel, int, int) {
    if ((has_z && IsBlack(texel)) || (!is_signed && IsPadding(texel, sample.padding)) ||
        (alpha_hides && texel[3] == 0))
      return;
    ++counted;
    Vector v = is_signed ? Vector{texel[0], texel[1], texel[2]} : Unpack(texel);
    if (UsesAlpha(layout)) {
      v.x = 2 * texel[static_cast<size_t>(channels.x)] - 1;
      v.y = 2 * texel[static_cast<size_t>(channels.y)] - 1;
    }
    if (!has_z) v.z = RebuildZ(v.x, v.y);
    length.count += std::abs(v.Length() - 1) > kLengthTolerance ? 1 : 0;
    inward.count += layout == NormalLayout::kTangent && v.z < 0 ? 1 : 0;
  });
  for (Finding* finding : {&length, &inward}) {
    const double share =
        static_cast<double>(finding->count) / static_cast<double>(std::max<uint64_t>(counted, 1));
    if (share <= kToleratedShare) continue;
    finding->message =
        fmt::format("{} of {} normals ({:.1f}%) {}", finding->count, counted, 100 * share, finding->message);
    findings.push_back(std::move(*finding));
  }
}

Finding DescribePicture(const Subject& subject, const NormalSample& sample, Severity level) {
  const bool is_used = subject.role.is_assigned && subject.role.role == Role::kNormal;
  const bool is_named = subject.name.term.meaning == Meaning::kNormal;
  return MakeFinding(
      FindingCode::kColorAsNormal, level,
      fmt::format(
          "this is {} as a normal map, but {}",
          is_used    ? "used"
          : is_named ? "named"
                     : "taken",
          sample.stats.IsGray() ? "it is gray" : "its texels are the colors of a picture, not vectors"),
      "put the right file in its place, or correct its name or role", subject.source.shape.texels());
}

// `level` is that of a picture that is plainly one.
void CheckVectors(const Subject& subject, const NormalSample& sample, Severity level,
                  std::vector<Finding>& findings) {
  if (LooksLikePicture(sample)) {
    findings.push_back(DescribePicture(subject, sample, sample.IsPlain() ? kWarning : level));
    if (!sample.IsPlain()) return;
  }
  // Other data in blue is no fault, and what the user says of the layout holds.
  const NormalLayout read_as = subject.role.normal.layout;
  const bool is_settled =
      subject.role.role == Role::kNormal &&
      (subject.options.normal_layout || (read_as == NormalLayout::kPacked && !subject.role.normal.is_close));
  CountBadVectors(subject, sample, is_settled ? read_as : LayoutToHoldTo(sample), findings);
}

void CheckNormalMap(const Subject& subject, const NormalSample& sample, std::vector<Finding>& findings) {
  CheckLossyNormals(subject.source, findings);
  // Beside sRGB: the old Macintosh's power, and sRGB twice over.
  if (const std::optional<AppliedCurve> applied =
          FindAppliedCurve(sample, {kSrgb, GammaTransfer(1.8), GammaTransfer(4.6)}))
    return findings.push_back(DescribeAppliedCurve(subject, *applied, kError));
  // "Normal" is also the state of a button, which has transparent corners, and _n is also north. Before other
  // words, it may be what a picture is about.
  const Term term = subject.name.term;
  const bool is_named = term.firm && term.meaning == Meaning::kNormal && subject.name.is_suffix;
  const bool is_sure = subject.role.is_assigned || (is_named && subject.stats.transparent < 0.02F);
  CheckVectors(subject, sample, is_sure ? kError : kWarning, findings);
}

bool IsCalledColor(const Subject& subject) {
  return subject.role.is_assigned ? subject.role.role == Role::kColor
                                  : subject.name.term.meaning == Meaning::kColor;
}

// A flag, or a sibling that shows "normal" to be the state of a button, settles what the word means.
bool IsNamedNormal(const Subject& subject) {
  const Term term = subject.name.term;
  if (term.meaning != Meaning::kNormal || subject.options.role || subject.role.role == Role::kUi)
    return false;
  return subject.role.is_assigned ? term.firm : !term.firm || subject.role.confidence == Confidence::kLow;
}

// Like the vectors of a tangent-space map, whatever their length and side.
bool IsAlongZ(const NormalSample& sample) {
  return sample.Tilt() < 0.03F && !sample.IsShaded() && !sample.IsPlain() &&
         sample.stats.channels[2].zero < 0.97F &&
         Share(sample,
               [](const Vector& v) { return std::abs(v.z) > 0.8F * v.Length() && v.Length() < 1.2F; }) > 0.8F;
}

// For a map whose role is not normal, perhaps only because it is too damaged to look like one.
void CheckForDisguise(const Subject& subject, const NormalSample& sample, std::vector<Finding>& findings) {
  const bool is_named_normal = IsNamedNormal(subject);
  const bool is_nameless = subject.name.term.meaning == Meaning::kNone && !subject.role.is_assigned;
  if (const std::optional<AppliedCurve> applied = FindAppliedCurve(sample, {kSrgb})) {
    // Sky, ice and water have the same blues, but are shaded.
    const bool is_likely = applied->undone.look.clear && !applied->undone.IsShaded();
    const bool is_sure = is_likely && !applied->undone.IsPlain() && !IsCalledColor(subject) &&
                         applied->undone.OddsOfNormal() > 0.9F;
    if (is_named_normal || is_sure)
      return findings.push_back(DescribeAppliedCurve(subject, *applied, kError));
    if (is_likely && (is_nameless || !applied->undone.IsPlain()))
      findings.push_back(DescribeAppliedCurve(subject, *applied, kWarning));
  } else if (is_named_normal) {
    CheckVectors(subject, sample, kWarning, findings);
  } else if (is_nameless && IsAlongZ(sample)) {
    CountBadVectors(subject, sample, LayoutToHoldTo(sample), findings);
  }
}

void CheckNormalAsColor(const Subject& subject, const NormalSample& sample, std::vector<Finding>& findings) {
  if (!IsCalledColor(subject) || !sample.LooksNormal()) return;
  const bool is_sure = sample.look.clear && !sample.IsPlain() && !sample.IsShaded() &&
                       (subject.role.is_assigned || subject.name.term.firm);
  findings.push_back(MakeFinding(FindingCode::kNormalAsColor, is_sure ? kError : kWarning,
                                 fmt::format("this is {} as a color map, but looks like a normal map: {}",
                                             subject.role.is_assigned ? "used" : "named", sample.look.reason),
                                 "put the right file in its place, or correct its name or role",
                                 subject.source.shape.texels()));
}

}  // namespace

void CheckNormals(const Subject& subject, std::vector<Finding>& findings) {
  const bool is_signed = IsSigned(subject);
  const NormalSample sample =
      WithoutPadding(MapSample(Thin(subject.source.pixels, kSampleSide), subject.source.is_lossy,
                               [&](float value) { return is_signed ? (value + 1) / 2 : value; }));
  CheckNormalAsColor(subject, sample, findings);
  if (subject.role.role == Role::kNormal) {
    CheckNormalMap(subject, sample, findings);
  } else {
    CheckForDisguise(subject, sample, findings);
  }
}

}  // namespace lintex
