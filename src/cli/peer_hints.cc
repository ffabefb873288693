#include "cli/peer_hints.h"

#include <algorithm>

#include "base/text.h"
#include "os/status.h"

namespace lintex::cli {
namespace {

struct Translation {
  std::string_view theirs;  // Words between spaces.
  std::string_view ours;
};

// Without dashes, since the peers differ in how many they use. Of the rows for one flag, the first is taken
// whose own flag the command has.
constexpr Translation kPeerFlags[] = {
    {"resize width height w scale",
     "--size WxH for an exact size, --max-size N to shrink, or --round-size pow2-up"},
    {"resize width height w scale", "--max-size N"},
    {"pow2 fit-power-of-2", "--round-size pow2"},
    {"vflip y_flip flipy lower_left_maps_to_s0t0", "--flip-y"},
    {"hflip flipx", "--flip-x"},
    {"inverty invert-y", "--flip-green"},
    {"input_swizzle input-swizzle", "--swizzle"},
    {"nmap normal-map-from-height", "--height-to-normal STRENGTH"},
    {"srgbi srgb-in", "--input-transfer srgb, which is the default for color"},
    {"srgbo srgb-out", "--output-transfer srgb"},
    {"srgb", "--format srgb8, which keeps color in 8-bit sRGB"},
    {"linear", "--role data to leave values alone, or --input-transfer linear for linear color"},
    {"normal normal_map normal_mode normal-mode", "--role normal"},
    {"assign-oetf assign_oetf assign-tf", "--input-transfer"},
    {"convert-oetf convert_oetf convert-tf", "--output-transfer"},
    {"assign-primaries assign_primaries", "--input-primaries"},
    {"convert-primaries convert_primaries rotatecolor", "--primaries"},
    {"colorconvert", "--input-transfer and --output-transfer; color is linearized unasked"},
    {"colorconfig", "--ocio CONFIG"},
    {"f d encode", "--format"},
    {"uastc", "--format uastc"},
    {"bcmp", "--format etc1s"},
    {"bc astc-quality qlevel", "--quality"},
    {"zcmp", "--zstd"},
    {"uastc_rdo_l uastc-rdo-l uastc-rdo", "--rdo LAMBDA"},
    {"ft file-type", "--container"},
    {"dx9", "--dds-legacy"},
    {"m levels mip-levels", "--mips N"},
    {"generate-mipmap genmipmap mipmap mipmaps", "--mips full, which is the default for KTX2 and DDS"},
    {"nomipmap nomips no-mips no-mipmaps", "--mips none"},
    {"if mipmap-filter mip_filter", "--filter"},
    {"wrap mipmap-wrap wmode", "--wrap repeat"},
    {"mirror", "--wrap mirror"},
    {"keepcoverage keep-coverage", "--alpha-coverage CUTOFF"},
    {"sepalpha separate-alpha", "--input-alpha channel"},
    {"pmalpha premultiplied-alpha premultiply", "--output-alpha premultiplied"},
    {"layers", "--array"},
    {"checknan", "--strict"},
    {"flist file-list", "--files-from FILE"},
    {"singleproc j", "--threads N"},
    {"y overwrite", "--force to redo everything; outputs are replaced unasked"},
};

// Other names for our values, in lower case, and after the suffixes below are cut.
constexpr Translation kPeerValues[] = {
    {"dxt1 bc1_rgb", "bc1"},
    {"dxt3 dxt2", "bc2"},
    {"dxt5 dxt4", "bc3"},
    {"b8g8r8a8", "bgra8"},
    {"ati1 bc4u", "bc4"},
    {"ati2 bc5u 3dc", "bc5"},
    {"bc6 bc6h_uf16", "bc6h"},
    {"bptc", "bc7"},
    {"astc4x4_sfloat", "astc4x4-hdr"},
    {"astc6x6_sfloat", "astc6x6-hdr"},
    {"etc2_r8g8b8 etc2_r8g8b8a8 etc2_rgb etc2_rgba etc-rgb etc-rgba etc2-rgb etc2-rgba", "etc2"},
    {"etc2_r8g8b8a1 etc2_rgb_a1 rgb8a1 srgb8a1", "etc2a1"},
    {"eac_r11 r11", "eac-r11"},
    {"eac_r11g11 eac_rg11 rg11", "eac-rg11"},
    {"r8g8b8a8 r8g8b8 rgba8 rgba r8 uint8", "u8"},
    {"r16g16b16a16 r16 rgba16 uint16", "u16"},
    {"r16g16b16a16_float r16g16b16a16_sfloat rgba16f half fp16", "f16"},
    {"r32g32b32a32_float r32g32b32a32_sfloat rgba32f float fp32", "f32"},
    {"r10g10b10a2", "rgb10a2"},
    {"r11g11b10_float", "r11g11b10"},
    {"r9g9b9e5_sharedexp", "rgb9e5"},
    {"uastc_ldr_4x4 basis", "uastc"},
    {"basis-lz basislz", "etc1s"},
    {"wrap periodic tile", "repeat"},
    {"reflect", "mirror"},
    {"linear bilinear tent", "triangle"},
    {"cubic bicubic", "mitchell"},
    {"lanczos3 lanczos4", "lanczos"},
};

// The role picks between a format's sRGB and UNORM forms.
constexpr std::string_view kFormatSuffixes[] = {"_block", "_srgb", "_unorm"};

// Formats for phones that lintex may not write, by how their names start.
constexpr std::string_view kMobileFormats[] = {"etc", "eac", "pvrtc"};

bool Contains(std::span<const std::string_view> words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string_view OwnValue(std::string name, std::span<const std::string_view> choices) {
  for (const std::string_view suffix : kFormatSuffixes) {
    if (name.ends_with(suffix)) name.resize(name.size() - suffix.size());
  }
  if (name.starts_with("astc_")) name.erase(4, 1);
  for (const Translation& row : kPeerValues) {
    if (Contains(Split(row.theirs, ' '), name) && Contains(choices, row.ours)) return row.ours;
  }
  const auto found = std::find(choices.begin(), choices.end(), name);
  return found == choices.end() ? std::string_view() : *found;
}

}  // namespace

std::string HintForPeerFlag(std::string_view flag, std::span<const std::string_view> own_flags) {
  const size_t dashes = flag.find_first_not_of('-');
  if (dashes == 0 || dashes == std::string_view::npos) return "";
  const std::string name = ToLower(flag.substr(dashes));
  if ((name == "r" || name == "recursive") && Contains(own_flags, "INPUT"))
    return "a folder is always searched to any depth";
  for (const Translation& row : kPeerFlags) {
    if (Contains(Split(row.theirs, ' '), name) && Contains(own_flags, Split(row.ours, ' ')[0]))
      return fmt::format("use {}", row.ours);
  }
  return Contains(own_flags, "--" + name) ? fmt::format("use --{}", name) : "";
}

std::string HintForPeerValue(std::string_view value, std::string_view flag,
                             std::span<const std::string_view> choices) {
  const std::string name = ToLower(value);
  if (Contains(choices, name)) return "";
  if (const std::string_view own = OwnValue(name, choices); !own.empty())
    return fmt::format("use {} {}", flag, own);
  const auto starts_name = [&](std::string_view start) { return name.starts_with(start); };
  if (Contains(choices, "astc4x4") &&
      std::any_of(std::begin(kMobileFormats), std::end(kMobileFormats), starts_name))
    return "lintex does not write that format; for phones, use --preset mobile (ASTC) or gles3 (ETC2)";
  return "";
}

std::string HintForValueOfSwitch(std::string_view flag, std::string_view next_word) {
  const std::string word = ToLower(next_word);
  const bool is_number = !word.empty() && word.find_first_not_of("0123456789.") == std::string::npos &&
                         word.find_first_not_of('.') != std::string::npos;
  if (!is_number && !IsListed(word, "true false yes no on off")) return "";
  if (os::Exists(PathFromUtf8(next_word))) return "";
  if (flag == "--zstd" && is_number) return "use --zstd alone, since lintex picks the level";
  return fmt::format("use {} alone, or leave it out", flag);
}

}  // namespace lintex::cli
