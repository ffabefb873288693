#include "usage/channels.h"

namespace lintex {

Words<AlphaContent> WordsFor(AlphaContent) {
  using enum AlphaContent;
  static constexpr Word<AlphaContent> kWords[] = {
      {"none", kAbsent}, {"opacity", kOpacity}, {"channel", kData}, {"unread", kUnread}};
  return kWords;
}

Words<Content> WordsFor(Content) {
  using enum Content;
  static constexpr Word<Content> kWords[] = {
      {"nothing", kNothing}, {"color", kColor}, {"opacity", kOpacity},     {"x", kNormalX},
      {"y", kNormalY},       {"z", kNormalZ},   {"roughness", kRoughness}, {"smoothness", kSmoothness},
      {"data", kData}};
  return kWords;
}

}  // namespace lintex
