// Uses every public name of release 0.1.0, and fills each struct by position. It must build and run as it is
// with every later version. It expects the files of testdata/release-0.1.0 in the current folder.
#include <lintex/convert.h>
#include <lintex/error.h>
#include <lintex/options.h>
#include <lintex/report.h>
#include <lintex/types.h>

#include <cstdio>
#include <initializer_list>
#include <type_traits>

#ifndef LINTEX_API
#error "LINTEX_API is gone"
#endif

namespace lintex {

bool SecondReleaseKeepsItsOrder();  // In second_release.cc.

namespace {

// Programs may have stored the numbers.
template <typename Enum>
constexpr bool CountFromZero(std::initializer_list<Enum> values) {
  int next = 0;
  for (const Enum value : values) {
    if (static_cast<int>(value) != next++) return false;
  }
  return true;
}

constexpr bool FormatsKeepTheirNumbers() {
  using enum Format;
  return CountFromZero({kAuto,     kSrgb8,    kU8,        kU16,       kF16,       kF32,
                        kRgb10a2,  kXrBias,   kR11g11b10, kRgb9e5,    kBc1,       kBc3,
                        kBc4,      kBc5,      kBc6h,      kBc7,       kAstc4x4,   kAstc5x4,
                        kAstc5x5,  kAstc6x5,  kAstc6x6,   kAstc8x5,   kAstc8x6,   kAstc8x8,
                        kAstc10x5, kAstc10x6, kAstc10x8,  kAstc10x10, kAstc12x10, kAstc12x12});
}

static_assert(FormatsKeepTheirNumbers());
static_assert(CountFromZero({Role::kColor, Role::kNormal, Role::kData, Role::kUi}));
static_assert(CountFromZero({Naming::kAuto, Naming::kUnreal, Naming::kUnity, Naming::kO3de, Naming::kBethesda,
                             Naming::kCryEngine, Naming::kSource, Naming::kGodot}));
static_assert(CountFromZero({Container::kKtx2, Container::kDds, Container::kExr, Container::kPng,
                             Container::kTiff, Container::kHdr, Container::kTga}));
static_assert(CountFromZero({Quality::kFast, Quality::kDefault, Quality::kBest}));
static_assert(CountFromZero({Curve::kLinear, Curve::kSrgb, Curve::kGamma, Curve::kBt709, Curve::kPq,
                             Curve::kHlg}));
static_assert(CountFromZero({AlphaMode::kStraight, AlphaMode::kPremultiplied, AlphaMode::kChannel,
                             AlphaMode::kNone}));
static_assert(CountFromZero({Primaries::kBt709, Primaries::kP3, Primaries::kBt2020, Primaries::kAcesCg}));
static_assert(CountFromZero({NormalRange::kUnsigned, NormalRange::kSigned}));
static_assert(CountFromZero({Filter::kBox, Filter::kTriangle, Filter::kMitchell, Filter::kKaiser,
                             Filter::kLanczos}));
static_assert(CountFromZero({Wrap::kClamp, Wrap::kRepeat, Wrap::kMirror}));
static_assert(CountFromZero({Channel::kRed, Channel::kGreen, Channel::kBlue, Channel::kAlpha}));
static_assert(CountFromZero({Simd::kAuto, Simd::kScalar, Simd::kSse4, Simd::kAvx2, Simd::kAvx512,
                             Simd::kNeon}));
static_assert(CountFromZero({Preset::kNone, Preset::kDesktop, Preset::kMobile}));
static_assert(CountFromZero({Severity::kNote, Severity::kWarning, Severity::kError}));
static_assert(CountFromZero({Status::kConverted, Status::kUnchanged, Status::kFailed, Status::kInspected}));
static_assert(CountFromZero({Confidence::kHigh, Confidence::kLow}));
static_assert(std::is_base_of_v<std::runtime_error, Error> && std::is_base_of_v<Error, UsageError>);
static_assert(Transfer{Curve::kGamma, 2} == Transfer{.curve = Curve::kGamma, .gamma = 2});
static_assert(Shard{1, 2}.index == 1 && Shard{1, 2}.count == 2);
static_assert(Limits{1, 2}.side == 1 && Limits{1, 2}.texels == 2);

constexpr Transfer kSrgb = {Curve::kSrgb, 1};

bool OptionsKeepTheirOrder() {
  const TextureOptions o = {Role::kData,
                            Container::kDds,
                            Format::kU8,
                            Format::kBc7,
                            Format::kBc5,
                            Format::kBc4,
                            Preset::kDesktop,
                            Quality::kBest,
                            true,
                            kSrgb,
                            Transfer{},
                            Primaries::kP3,
                            AlphaMode::kChannel,
                            AlphaMode::kNone,
                            NormalRange::kSigned,
                            100.0,
                            3,
                            Filter::kKaiser,
                            Wrap::kRepeat,
                            64,
                            0.5,
                            true,
                            false,
                            true,
                            "n.png",
                            Channel::kAlpha,
                            0.25,
                            1.5,
                            2.0,
                            true,
                            std::vector{Role::kUi},
                            false,
                            Naming::kGodot,
                            true,
                            std::set<std::string>{"nan"},
                            std::set<std::string>{"mips"}};
  return o.role == Role::kData && o.container == Container::kDds && o.format == Format::kU8 &&
         o.color_format == Format::kBc7 && o.normal_format == Format::kBc5 && o.data_format == Format::kBc4 &&
         o.preset == Preset::kDesktop && o.quality == Quality::kBest && o.dds_legacy == true &&
         o.input_transfer == kSrgb && o.output_transfer == Transfer{} && o.primaries == Primaries::kP3 &&
         o.input_alpha == AlphaMode::kChannel && o.output_alpha == AlphaMode::kNone &&
         o.normal_range == NormalRange::kSigned && o.paper_white == 100.0 && o.mips == 3 &&
         o.filter == Filter::kKaiser && o.wrap == Wrap::kRepeat && o.max_size == 64 &&
         o.alpha_coverage == 0.5 && o.bleed == true && o.flip_green == false && o.normalize == true &&
         o.roughness_from == "n.png" && o.roughness_channel == Channel::kAlpha && o.brightness == 0.25 &&
         o.contrast == 1.5 && o.gamma == 2.0 && o.dither == true &&
         o.dither_roles == std::vector{Role::kUi} && o.zstd == false && o.naming == Naming::kGodot &&
         o.no_materials == true && o.ignore.contains("nan") && o.automatic.contains("mips");
}

bool ReportsKeepTheirOrder() {
  const Finding finding = {"nan", Severity::kError, "message", 7, "fix"};
  const Report report = {{{"in",
                           "out",
                           Status::kUnchanged,
                           Role::kUi,
                           Confidence::kHigh,
                           "reason",
                           kSrgb,
                           Transfer{},
                           Format::kBc1,
                           1,
                           2,
                           3,
                           40.0,
                           0.5,
                           {finding},
                           "error"}}};
  const FileReport& f = report.files.at(0);
  return finding.code == "nan" && finding.level == Severity::kError && finding.message == "message" &&
         finding.count == 7 && finding.fix == "fix" && f.input == "in" && f.output == "out" &&
         f.status == Status::kUnchanged && f.role == Role::kUi && f.confidence == Confidence::kHigh &&
         f.reason == "reason" && f.input_transfer == kSrgb && f.output_transfer == Transfer{} &&
         f.format == Format::kBc1 && f.width == 1 && f.height == 2 && f.levels == 3 && f.psnr == 40.0 &&
         f.mean_angle == 0.5 && f.findings.size() == 1 && f.error == "error";
}

bool JobsKeepTheirOrder() {
  const Job j = {{"in"}, "out", "root",      "rules",
                 {},     true,  false,       true,
                 {1, 2}, 3,     4,           Simd::kScalar,
                 false,  true,  Shard{2, 3}, [](const FileReport&, std::size_t, std::size_t) {}};
  return j.inputs.at(0) == "in" && j.output == "out" && j.root == "root" && j.rules == "rules" &&
         !j.options.role && j.cubemap && !j.array && j.strict && j.limits.side == 1 && j.memory == 3 &&
         j.threads == 4 && j.simd == Simd::kScalar && !j.force && j.prune &&
         j.shard.value_or(Shard{}).count == 3 && j.on_file;
}

bool ConvertsAndInspects() {
  // Taking the addresses fails if a name gains an overload.
  const auto convert = &Convert;
  const auto inspect = &Inspect;
  Job job = {{"art/wall_albedo.png"}, "out", "."};
  job.options.container = Container::kDds;
  std::size_t calls = 0;
  job.on_file = [&](const FileReport&, std::size_t done, std::size_t total) {
    calls += done == total ? 1 : 0;
  };
  return inspect(job).files.at(0).status == Status::kInspected &&
         convert(job).files.at(0).status == Status::kConverted && calls == 2;
}

bool ThrowsUsageErrors() {
  try {
    Convert({{"art"}});
  } catch (const UsageError&) {
    return true;
  }
  return false;
}

}  // namespace
}  // namespace lintex

int main() {
  using namespace lintex;
  int number = 0;
  for (const auto holds : {OptionsKeepTheirOrder, ReportsKeepTheirOrder, JobsKeepTheirOrder,
                           ConvertsAndInspects, ThrowsUsageErrors, SecondReleaseKeepsItsOrder}) {
    ++number;
    if (!holds()) {
      std::printf("check %d failed\n", number);
      return 1;
    }
  }
}
