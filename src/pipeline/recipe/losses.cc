#include "pipeline/recipe/losses.h"

#include <algorithm>
#include <cmath>

#include "codecs/dds.h"
#include "findings/checks.h"
#include "findings/codes.h"
#include "image/pixel_facts.h"
#include "pipeline/recipe/storage.h"

namespace lintex {
namespace {

void WarnOfDepth(SampleType source, const Recipe& recipe, std::vector<Finding>& findings) {
  const TextureInfo& output = recipe.output;
  const FormatInfo& format = InfoOf(output.format);
  if (output.role == Role::kColor) {
    // The darkest step of 8-bit sRGB is 1/3294 of white.
    if (output.transfer != kLinear || recipe.ocio_output || format.texel.is_float() || format.precision >= 12)
      return;
    findings.push_back(MakeWarning(
        FindingCode::kLinearBanding,
        format.precision == 8
            ? "linear light in 8 bits keeps only 183 of the 256 shades of sRGB, so dark areas will band"
            : fmt::format("linear light in {} merges the darkest shades of sRGB, so dark areas will band",
                          format.name),
        FlagToStore(Format::kF16, recipe) + " keeps them"));
    return;
  }
  if (InfoOf(recipe.file.container).Stores(output.format).IsLosslessFor(source)) return;
  const std::string_view lossless = InfoOf(source).name;
  findings.push_back(MakeWarning(FindingCode::kDepthNarrowed,
                                 fmt::format("this {} map loses precision, from {} to {}", Name(output.role),
                                             lossless, recipe.StoredFormat().name),
                                 FlagToStore(InfoOf(source).format, recipe) + " keeps it"));
}

// Whether blue holds something that red and green do not tell.
bool UsesBlue(const SourceImage& source, const Usage& usage) {
  if (usage.role != Role::kNormal)
    return !AllTexelsAre(source, TexelTrait::kWithoutBlue) &&
           (ReadsBeyondRed(usage) || usage.role != Role::kData || !AllTexelsAre(source, TexelTrait::kGray));
  return usage.normal.layout == NormalLayout::kObject || usage.normal.layout == NormalLayout::kPacked;
}

// A source with one bit of alpha is black there already.
bool ErasesWhatIsRead(const SourceImage& source, const Recipe& recipe) {
  const bool is_black_where_clear = source.stored_format && source.stored_format->written_by &&
                                    InfoOf(*source.stored_format->written_by).has_one_bit_alpha();
  return recipe.StoredFormat().has_one_bit_alpha() && recipe.output.alpha == AlphaMode::kChannel &&
         !recipe.alpha.test_cutoff && !is_black_where_clear && !AllTexelsAre(source, TexelTrait::kOpaque);
}

void WarnOfBlocks(const SourceImage& source, const Usage& usage, const Recipe& recipe,
                  std::vector<Finding>& findings) {
  const FormatInfo& format = recipe.StoredFormat();
  // The formats of the same family that hold more.
  const Format with_alpha = format.texel.is_etc() ? Format::kEtc2 : Format::kBc3;
  const Format with_color = format.texel.is_etc() ? Format::kEtc2 : Format::kBc7;
  const bool has_soft_alpha = format.has_one_bit_alpha() && recipe.output.alpha != AlphaMode::kNone &&
                              !recipe.alpha.test_cutoff && !AllTexelsAre(source, TexelTrait::kOpaqueOrClear);
  if (has_soft_alpha) {
    findings.push_back(MakeWarning(
        FindingCode::kAlphaDropped,
        fmt::format("{} keeps one bit of alpha, and this texture uses more", format.name),
        FlagToStore(with_alpha, recipe) + " keeps it" +
            (IsPicture(usage.role) && !recipe.first_kept_level ? "; --alpha-coverage 0.5 confirms a cutout"
                                                               : "")));
  } else if (ErasesWhatIsRead(source, recipe)) {
    findings.push_back(MakeWarning(
        FindingCode::kChannelDropped,
        fmt::format("{} stores black where alpha is 0, and this texture's alpha is not opacity", format.name),
        FlagToStore(with_alpha, recipe) + " keeps all" +
            (IsPicture(usage.role) ? "; --input-alpha straight confirms a cutout" : "")));
  }
  if (format.is_basis() && recipe.output.shape.depth > 1) {
    findings.push_back(MakeWarning(FindingCode::kNotLoadable,
                                   fmt::format("the transcoders of {} take no volume", format.name),
                                   FlagToStore(Format::kU8, recipe) + " loads everywhere"));
  }
  if (format.texel.is_etc() && recipe.output.shape.depth > 1) {
    findings.push_back(MakeWarning(FindingCode::kNotLoadable,
                                   fmt::format("OpenGL takes no volume in {}", format.name),
                                   FlagToStore(Format::kU8, recipe) + " loads everywhere"));
  }
  if (format.channels > 2) return;
  if (format.channels == 1 && ReadsBeyondRed(usage) && !source.chosen_channels &&
      AllTexelsAre(source, TexelTrait::kGray)) {
    findings.push_back(
        MakeWarning(FindingCode::kChannelDropped,
                    fmt::format("{} keeps only red, and this map is also read in green or blue", format.name),
                    FlagToStore(with_color, recipe) + " keeps all"));
  }
  if (format.channels == 1 ? !AllTexelsAre(source, TexelTrait::kGray) : UsesBlue(source, usage)) {
    findings.push_back(MakeWarning(FindingCode::kChannelDropped,
                                   fmt::format("{} keeps only {}, and this texture uses more", format.name,
                                               format.channels == 1 ? "red" : "red and green"),
                                   FlagToStore(with_color, recipe) + " keeps all"));
  }
  if (recipe.output.transfer == kSrgb) {
    findings.push_back(
        MakeWarning(FindingCode::kNoSrgbFormat,
                    fmt::format("graphics APIs have no sRGB form of {}, so the shader must decode this color",
                                format.name),
                    FlagToStore(with_color, recipe) + " has one"));
  }
}

void WarnOfLegacyHeader(const Recipe& recipe, std::vector<Finding>& findings) {
  const TextureInfo stored = recipe.StoredInfo();
  if (!FitsLegacyDdsHeader(stored)) {
    findings.push_back(MakeWarning(
        FindingCode::kOptionUnused,
        fmt::format("the legacy DDS header cannot describe this {} texture, so it gets the DX10 header",
                    Name(stored.format)),
        "bc1 to bc5, u8 and bgra8 have a legacy form"));
  } else if (stored.transfer == kSrgb && !recipe.exact_format && recipe.engine == Engine::kNone) {
    findings.push_back(
        MakeWarning(FindingCode::kLegacyDdsSrgb,
                    "the legacy DDS header cannot say sRGB, so the game must know that this texture is"));
  }
}

void WarnOfAlpha(const SourceImage& source, const Recipe& recipe, std::vector<Finding>& findings) {
  if (AllTexelsAre(source, TexelTrait::kOpaque)) return;
  findings.push_back(MakeWarning(
      FindingCode::kAlphaDropped,
      fmt::format("{} has no alpha channel, and this texture uses one", recipe.StoredFormat().name),
      "choose a format with alpha, or confirm with --output-alpha none"));
}

// Beside X and Y, a DXT5nm map seldom holds anything but constants or copies of green.
void WarnOfMovedX(const SourceImage& source, const Recipe& recipe, std::vector<Finding>& findings) {
  const std::vector<Rgba> texels = SampleTexels(source);
  const auto holds_data = [&](size_t c) {
    const auto differ = [&](const auto& expected) {
      return std::count_if(texels.begin(), texels.end(), [&](const Rgba& t) {
               return std::abs(t[c] - expected(t)) > 0.06F;
             }) > std::ssize(texels) / 100;
    };
    return differ([&](const Rgba&) { return texels[texels.size() / 2][c]; }) &&
           differ([](const Rgba& t) { return t[1]; });
  };
  if (!holds_data(0) && !holds_data(2)) return;
  findings.push_back(MakeWarning(FindingCode::kChannelDropped,
                                 "X moves from alpha to red, and the other data in red and blue is lost",
                                 FlagToStore(Format::kBc7, recipe) + " keeps all"));
}

// Two bits of alpha, as in rgb10a2, hold a cutout and little else.
void WarnOfCoarseAlpha(const SourceImage& source, const Recipe& recipe, std::vector<Finding>& findings) {
  const int bits = recipe.StoredFormat().texel.fields[3].bits;
  if (recipe.compression || bits >= 8) return;
  const auto largest = static_cast<float>((1 << bits) - 1);
  const std::vector<Rgba> texels = SampleTexels(source);
  const auto is_rounded = [&](const Rgba& t) {
    return std::abs(std::round(t[3] * largest) / largest - t[3]) > 1.5F / 255;
  };
  if (std::none_of(texels.begin(), texels.end(), is_rounded)) return;
  findings.push_back(MakeWarning(
      FindingCode::kDepthNarrowed,
      fmt::format("{} has {} bits of alpha, and this texture uses more", recipe.StoredFormat().name, bits),
      FlagToStore(Format::kF16, recipe) + " keeps them"));
}

void WarnOfChangedTexels(const SourceImage& source, const Recipe& recipe, std::vector<Finding>& findings) {
  const auto warn = [&](std::string_view change, std::string_view remedy) {
    findings.push_back(
        MakeWarning(FindingCode::kTexelsChanged, fmt::format("it is read texel by texel, and {}", change),
                    fmt::format("{}; --sampling filtered says that it is an ordinary texture", remedy)));
  };
  const Shape made = recipe.content.value_or(recipe.output.shape);
  // A side of one texel grows by repeating it.
  const auto keeps = [](int before, int after) { return before == after || before == 1; };
  const bool keeps_texels = keeps(source.shape.width, made.width) &&
                            keeps(source.shape.height, made.height) && made.depth == source.shape.depth;
  const SampleType type = source.pixels.layout().type;
  if (!keeps_texels && !source.is_panorama) {
    warn(fmt::format("is resampled from {}x{} to {}x{}", source.shape.width, source.shape.height, made.width,
                     made.height),
         "leave it out of the options that set a size");
  } else if (source.is_color_table && recipe.content) {
    // A shader finds the entries by the size of the texture.
    const Shape& whole = recipe.output.shape;
    warn(fmt::format("is padded from {}x{} to {}x{}", made.width, made.height, whole.width, whole.height),
         "leave it out of the options that set a size");
  } else if (recipe.compression && !source.is_lossy) {
    warn(fmt::format("{} does not keep its values", recipe.StoredFormat().name),
         FlagToStore(InfoOf(type).format, recipe) + " keeps them");
  } else if (IsLossy(recipe.file) && !source.is_lossy) {
    warn(fmt::format("{} does not keep its values", Name(recipe.file.container)),
         "--container png keeps them");
  } else if (recipe.output.role == Role::kColor && type == SampleType::kU16 && !recipe.compression &&
             !recipe.StoredFormat().IsLosslessFor(type)) {
    warn(fmt::format("{} does not keep its 16 bits", recipe.StoredFormat().name),
         FlagToStore(recipe.file.container == Container::kPng ? Format::kU16 : Format::kF32, recipe) +
             " keeps them");
  }
}

}  // namespace

void WarnOfLosses(const SourceImage& source, const Usage& usage, AlphaMode wanted_alpha, const Recipe& recipe,
                  std::vector<Finding>& findings) {
  // Signed bytes are read as floats, and have no more precision for that.
  const bool keeps_signed_bytes = recipe.StoredFormat().texel.is_signed() && source.is_signed &&
                                  source.stored_format && source.stored_format->bits() <= 8;
  if (!keeps_signed_bytes) WarnOfDepth(source.pixels.layout().type, recipe, findings);
  if (recipe.compression) WarnOfBlocks(source, usage, recipe, findings);
  if (IsExact(usage)) WarnOfChangedTexels(source, recipe, findings);
  if (recipe.file.dds_legacy) WarnOfLegacyHeader(recipe, findings);
  if (recipe.normal && recipe.normal->moves_x_to_red) {
    if (recipe.normal->input_layout == NormalLayout::kAlphaGreen) WarnOfMovedX(source, recipe, findings);
  } else if (recipe.output.alpha != wanted_alpha) {
    WarnOfAlpha(source, recipe, findings);
  } else if (wanted_alpha != AlphaMode::kNone) {
    WarnOfCoarseAlpha(source, recipe, findings);
  }
  if (usage.role == Role::kNormal) CheckLossyNormals(source, findings);
}

}  // namespace lintex
