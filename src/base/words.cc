#include "base/words.h"

#include "base/text.h"

namespace lintex {

Words<Role> WordsFor(Role) {
  using enum Role;
  static constexpr Word<Role> kWords[] = {
      {"color", kColor}, {"normal", kNormal}, {"data", kData}, {"ui", kUi}};
  return kWords;
}

Words<Naming> WordsFor(Naming) {
  using enum Naming;
  static constexpr Word<Naming> kWords[] = {
      {"auto", kAuto},     {"unreal", kUnreal},     {"unity", kUnity},
      {"o3de", kO3de},     {"bethesda", kBethesda}, {"cryengine", kCryEngine},
      {"source", kSource}, {"godot", kGodot},       {"labpbr", kLabPbr}};
  return kWords;
}

Words<AlphaMode> WordsFor(AlphaMode) {
  using enum AlphaMode;
  static constexpr Word<AlphaMode> kWords[] = {{"straight", kStraight},
                                               {"premultiplied", kPremultiplied},
                                               {"channel", kChannel},
                                               {"none", kNone},
                                               {"premultiplied-encoded", kPremultipliedEncoded},
                                               {"premultiplied-linear", kPremultipliedLinear}};
  return kWords;
}

Words<Primaries> WordsFor(Primaries) {
  using enum Primaries;
  static constexpr Word<Primaries> kWords[] = {
      {"bt709", kBt709}, {"p3", kP3}, {"bt2020", kBt2020}, {"acescg", kAcesCg}};
  return kWords;
}

Words<NormalRange> WordsFor(NormalRange) {
  using enum NormalRange;
  static constexpr Word<NormalRange> kWords[] = {{"unsigned", kUnsigned}, {"signed", kSigned}};
  return kWords;
}

Words<NormalLayout> WordsFor(NormalLayout) {
  using enum NormalLayout;
  static constexpr Word<NormalLayout> kWords[] = {
      {"tangent", kTangent}, {"object", kObject},     {"two-channel", kTwoChannel},
      {"packed", kPacked},   {"dxt5nm", kAlphaGreen}, {"yyyx", kYyyx},
      {"rxgb", kRxgb},       {"xxxy", kXxxy}};
  return kWords;
}

Words<Sampling> WordsFor(Sampling) {
  static constexpr Word<Sampling> kWords[] = {{"filtered", Sampling::kFiltered}, {"exact", Sampling::kExact}};
  return kWords;
}

Words<RoughnessKind> WordsFor(RoughnessKind) {
  static constexpr Word<RoughnessKind> kWords[] = {{"roughness", RoughnessKind::kRoughness},
                                                   {"smoothness", RoughnessKind::kSmoothness}};
  return kWords;
}

Words<Filter> WordsFor(Filter) {
  using enum Filter;
  static constexpr Word<Filter> kWords[] = {{"box", kBox},
                                            {"triangle", kTriangle},
                                            {"mitchell", kMitchell},
                                            {"kaiser", kKaiser},
                                            {"lanczos", kLanczos}};
  return kWords;
}

Words<Wrap> WordsFor(Wrap) {
  using enum Wrap;
  static constexpr Word<Wrap> kWords[] = {{"clamp", kClamp}, {"repeat", kRepeat}, {"mirror", kMirror}};
  return kWords;
}

Words<Channel> WordsFor(Channel) {
  using enum Channel;
  static constexpr Word<Channel> kWords[] = {{"r", kRed}, {"g", kGreen}, {"b", kBlue}, {"a", kAlpha}};
  return kWords;
}

Words<Simd> WordsFor(Simd) {
  using enum Simd;
  static constexpr Word<Simd> kWords[] = {{"auto", kAuto}, {"scalar", kScalar}, {"sse4", kSse4},
                                          {"avx2", kAvx2}, {"avx512", kAvx512}, {"neon", kNeon}};
  return kWords;
}

Words<Severity> WordsFor(Severity) {
  using enum Severity;
  static constexpr Word<Severity> kWords[] = {{"note", kNote}, {"warning", kWarning}, {"error", kError}};
  return kWords;
}

Words<Status> WordsFor(Status) {
  using enum Status;
  static constexpr Word<Status> kWords[] = {
      {"converted", kConverted}, {"unchanged", kUnchanged}, {"failed", kFailed}, {"inspected", kInspected}};
  return kWords;
}

Words<Confidence> WordsFor(Confidence) {
  using enum Confidence;
  static constexpr Word<Confidence> kWords[] = {{"high", kHigh}, {"low", kLow}};
  return kWords;
}

size_t FindWord(std::string_view text, std::span<const std::string_view> names) {
  const auto found = std::find(names.begin(), names.end(), ToLower(text));
  if (found == names.end()) {
    FailUsage("unknown value '{}'{} (one of: {})", text, DidYouMean(text, names), Join(names));
  }
  return static_cast<size_t>(found - names.begin());
}

}  // namespace lintex
