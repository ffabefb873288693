// What the second release, commit d242cd0, added to the public headers. It must build as it is with every
// later version. Members and enumerators must keep their order, since programs may fill structs by position.
#include <lintex/cook.h>

#include <initializer_list>
#include <type_traits>

namespace lintex {
namespace {

template <typename Enum>
constexpr bool Follow(std::initializer_list<Enum> values) {
  int next = static_cast<int>(*values.begin());
  for (const Enum value : values) {
    if (static_cast<int>(value) != next++) return false;
  }
  return true;
}

static_assert(Follow({Format::kAstc12x12, Format::kBc1a, Format::kBc2, Format::kBgra8, Format::kSame,
                      Format::kUastc, Format::kEtc1s}));
static_assert(Follow({Naming::kGodot, Naming::kLabPbr}) && Follow({Container::kTga, Container::kTx}));
static_assert(Follow({Preset::kMobile, Preset::kWeb}));
static_assert(Follow({AlphaMode::kNone, AlphaMode::kPremultipliedEncoded, AlphaMode::kPremultipliedLinear}));
static_assert(Follow({NormalLayout{}, NormalLayout::kObject, NormalLayout::kTwoChannel, NormalLayout::kPacked,
                      NormalLayout::kAlphaGreen}));
static_assert(Follow({RoughnessKind{}, RoughnessKind::kSmoothness}));
static_assert(Follow({ChannelSelector{}, ChannelSelector::kGreen, ChannelSelector::kBlue,
                      ChannelSelector::kAlpha, ChannelSelector::kZero, ChannelSelector::kOne}));
using Rounding = SizeRounding::Kind;
static_assert(Follow({Rounding{}, Rounding::kBlock, Rounding::kPow2, Rounding::kPow2Up, Rounding::kPow2Down,
                      Rounding::kMultiple}));
static_assert(kKeepMips < 0 && std::is_same_v<decltype(&Cook), CookedTexture (*)(const CookJob&)>);

// Whether each member starts where the one before it ends, but for padding.
template <typename First, typename Second, typename... Rest>
bool AreAdjacent(const First& first, const Second& second, const Rest&... rest) {
  const auto gap = reinterpret_cast<const char*>(&second) - reinterpret_cast<const char*>(&first + 1);
  if (gap < 0 || gap >= static_cast<std::ptrdiff_t>(alignof(Second))) return false;
  if constexpr (sizeof...(rest) > 0) return AreAdjacent(second, rest...);
  return true;
}

}  // namespace

bool SecondReleaseKeepsItsOrder() {
  const TextureOptions o;
  const Job j;
  const CookJob c;
  const FileReport f;
  const Finding n;
  const StoredTexture s;
  const ModelSizes m;
  const PackPart p;
  return AreAdjacent(o.automatic, o.normal_layout, o.roughness_kind, o.size, o.round_size, o.pad, o.flip_x,
                     o.flip_y, o.swizzle, o.invert, o.height_to_normal, o.skip, o.keep_extension,
                     o.input_primaries, o.input_colorspace, o.output_colorspace, o.ocio, o.like, o.rdo) &&
         AreAdjacent(j.on_file, j.exclude, j.volume, j.pack, j.models, j.keep_fallback) &&
         AreAdjacent(c.images, c.options, c.cubemap, c.array, c.volume, c.limits, c.threads, c.simd) &&
         AreAdjacent(f.error, f.stored, f.ocio_space, f.model) && AreAdjacent(n.fix, n.cause, n.group_fix) &&
         AreAdjacent(s.format, s.transfer, s.width, s.height, s.depth, s.levels, s.faces, s.layers) &&
         AreAdjacent(m.download_before, m.download_after, m.gpu_before, m.gpu_after) &&
         AreAdjacent(p.file, p.channel, p.constant);
}

}  // namespace lintex
