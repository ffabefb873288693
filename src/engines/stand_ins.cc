#include "engines/stand_ins.h"

#include "engines/platform.h"

namespace lintex {
namespace {

// A loader transcodes UASTC to one of the platform's formats.
std::vector<Format> LdrBlockFormatsOf(Preset preset) {
  using enum Format;
  switch (preset) {
    case Preset::kDesktop:
      return {kBc7, kBc1, kBc3, kUastc};
    case Preset::kMobile:
      return {kAstc6x6, kAstc5x5, kAstc4x4, kUastc, kEtc2};
    case Preset::kGles3:
      return {kEtc2, kUastc};
    case Preset::kWeb:
      return {kEtc1s, kUastc};
    case Preset::kNone:
      break;
  }
  return {};
}

std::vector<Format> PlainFormatsLike(const FormatInfo& info) {
  using enum Format;
  if (info.format == kU16) return {kF32, kF16, kU8, kBgra8};
  if (!info.texel.is_float()) return {kU8, kBgra8, kF16, kF32};
  if (info.sample) return {kF16, kF32, kRgb9e5, kR11g11b10};
  return {kRgb9e5, kR11g11b10, kF16, kF32};
}

}  // namespace

std::vector<Format> StandInsFor(Format format, Preset preset) {
  const FormatInfo& info = InfoOf(format);
  std::vector<Format> formats = {format};
  if (info.is_block() && !info.texel.is_float()) {
    const std::vector<Format> family = LdrBlockFormatsOf(preset);
    const auto own = std::ranges::find(family, format);
    formats.insert(formats.end(), own == family.end() ? family.begin() : own + 1, family.end());
  }
  for (const Format plain : PlainFormatsLike(info)) {
    if (plain != format) formats.push_back(plain);
  }
  return formats;
}

std::vector<Format> LastResortsFor(Format format, Preset preset) {
  using enum Format;
  std::vector<Format> blocks = {kUastc, kBc7, kAstc4x4, kBc3, kEtc2};
  std::stable_partition(blocks.begin(), blocks.end(),
                        [&](Format one) { return !IsForeignToPreset(one, preset); });
  if (InfoOf(format).texel.is_float()) blocks.insert(blocks.begin(), {kBc6h, kAstc4x4Hdr, kU8, kBgra8});
  return blocks;
}

Preset PresetOfFamily(const TexelFormat& format) {
  if (format.is_bc()) return Preset::kDesktop;
  if (format.is_etc()) return Preset::kGles3;
  if (format.is_basis()) return Preset::kWeb;
  return format.packing == Packing::kAstc ? Preset::kMobile : Preset::kNone;
}

}  // namespace lintex
