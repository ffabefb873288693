// Prints what lintex measures of labelled textures, for scripts/fit_roles.py. It reads lines of
// "ROLE<tab>PATH", where the role of a glow map is "glow".
//
// `role_evidence pixels` prints, for each image and each variation of it, the line's number, the variation
// and the features.
//
// `role_evidence clues` prints, for each line, the name's suffix and last word, and the number of each clue.
// `role_evidence materials` does so with materials, where a role that a slot settles has no clues.
//
// `role_evidence alpha` prints, for scripts/fit_alpha.py, the clues to the alpha of each image; or an empty
// line where they are not weighed.
//
// `role_evidence names` reads nothing. It prints a line each with the names of the features, the clues and
// the clues to alpha.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <functional>
#include <iostream>
#include <random>
#include <utility>

#include "base/text.h"
#include "codecs/decode.h"
#include "evidence/finder.h"
#include "helper/reader_programs.h"
#include "os/file.h"
#include "usage/alpha_clues.h"
#include "usage/alpha_mips.h"
#include "usage/clues.h"
#include "usage/pixel_features.h"

namespace lintex {
namespace {

// Public trees hold few of the many ways in which artists lay maps out. A variation is a labelled map laid
// out in another way that keeps its role.
class Variations {
 public:
  using Print = std::function<void(std::string_view, const TexelSample&)>;

  void Make(std::string_view role, const TexelSample& sample, const Print& print_as_is) {
    if (IsFloat(sample.layout.type)) return;
    if (role == "color" && Pick(4) == 0) print_as_is("card", TestCard(Pick(6)));
    if (role == "color" && Pick(6) == 0) print_as_is("swatch", TestCard(0));
    // Maps of every role come in every size, though the trees' small ones are mostly color.
    const auto print = [&](std::string_view name, TexelSample variation) {
      if (Pick(2) == 0) variation.width = variation.height = 16 << Pick(8);
      print_as_is(name, variation);
    };
    const bool is_gray = MeasurePixels(sample).IsGray();
    if (role == "normal" && !is_gray) {
      print("background", OnBackground(sample));
      print("blue", WithOtherBlue(sample));
      if (Pick(4) == 0) print("curved", Curved(sample));
    } else if (role == "data" && is_gray) {
      print("inverted", Map(sample, [](const Rgba& t) { return Rgba{1 - t[0], 1 - t[0], 1 - t[0], t[3]}; }));
      print("one channel", InOneChannel(sample, Pick(3) == 0 ? SampleType::kU16 : SampleType::kU8));
      print("tinted", Tinted(sample));
      print("orm", AsRoughnessOfOrm(sample));
      print("roughness", AsRoughnessAlone(sample));
      print("packed", Packed(sample));
    } else if (!is_gray) {
      print("swizzled", Swizzled(sample));
      if (role == "color" && Pick(12) == 0) print("bright", Brightened(sample));
      if (role == "glow") print("gray", Desaturated(sample));
      if (role == "data") print("alpha", WithOtherAlpha(Swizzled(sample)));
    }
  }

 private:
  // std::uniform_int_distribution differs between standard libraries.
  size_t Pick(size_t count) { return random_() % count; }
  float Fraction() { return static_cast<float>(Pick(256)) / 255; }

  template <typename Change>
  static TexelSample Map(TexelSample sample, const Change& change) {
    for (Texels* texels : {&sample.texels, &sample.right, &sample.below, &sample.border}) {
      for (Rgba& t : *texels) t = change(t);
    }
    return sample;
  }

  static TexelSample InColor(TexelSample sample) {
    sample.layout.channels = std::max(sample.layout.channels, 3);
    return sample;
  }

  // A swatch (pattern 0), a checker, a ramp or noise. They stand in for art in most projects, and are color.
  TexelSample TestCard(size_t pattern) {
    const int side = 2 << Pick(8);
    const int cell = std::max(1, side >> (1 + Pick(4)));
    const auto level = [&] { return Pick(3) == 0 ? static_cast<float>(Pick(2)) : Fraction(); };
    const Rgba first = {level(), level(), level(), 1};
    const Rgba second = {level(), level(), level(), 1};
    const std::array axes = {Pick(2), Pick(4), Pick(4)};
    const bool is_gray = Pick(3) == 0;
    SourceImage card{.pixels = Image(side, side, {SampleType::kU8, 3 + static_cast<int>(Pick(2))})};
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) {
        const float u = static_cast<float>(x) / static_cast<float>(side - 1);
        const float v = static_cast<float>(y) / static_cast<float>(side - 1);
        Rgba texel = pattern == 1 && (x / cell + y / cell) % 2 == 1 ? second : first;
        for (int c = 0; c < 3; ++c) {
          if (pattern == 2) texel[c] += u * (second[c] - first[c]);
          if (pattern == 3) texel[c] = Fraction();
          if (pattern >= 4) texel[c] = std::array{u, v, (u + v) / 2, 0.2F + 0.6F * first[c]}[axes[c]];
        }
        if (is_gray) texel[1] = texel[2] = texel[0];
        card.pixels.Set(x, y, texel);
      }
    }
    return TakeSample(card);
  }

  TexelSample Swizzled(const TexelSample& sample) {
    std::array order = {0, 1, 2};
    for (size_t turns = 1 + Pick(5); turns > 0; --turns) std::ranges::next_permutation(order);
    return Map(sample, [&](const Rgba& t) { return Rgba{t[order[0]], t[order[1]], t[order[2]], t[3]}; });
  }

  TexelSample Desaturated(TexelSample sample) {
    if (sample.layout.channels == 3 && Pick(2) == 0) sample.layout.channels = 1;
    return Map(sample, [](const Rgba& t) {
      return Rgba{HighestOfRgb(t), HighestOfRgb(t), HighestOfRgb(t), t[3]};
    });
  }

  // As skies and lights are, in floats.
  TexelSample Brightened(TexelSample sample) {
    sample.layout.type = SampleType::kF32;
    const float gain = 2 + 14 * Fraction();
    return Map(sample, [&](const Rgba& t) {
      return Rgba{gain * t[0] * t[0], gain * t[1] * t[1], gain * t[2] * t[2], t[3]};
    });
  }

  // Bakers write gray maps so, and heights often in 16 bits.
  static TexelSample InOneChannel(TexelSample sample, SampleType type) {
    sample.layout = {type, 1};
    return Map(sample, [](const Rgba& t) { return Rgba{t[0], t[0], t[0], 1}; });
  }

  TexelSample Tinted(const TexelSample& sample) {
    const Rgba tint = {1 - Fraction() / 16, 1 - Fraction() / 16, 1 - Fraction() / 16, 1};
    return InColor(Map(sample, [&](const Rgba& t) {
      return Rgba{t[0] * tint[0], t[1] * tint[1], t[2] * tint[2], t[3]};
    }));
  }

  // The map in one channel, and in each of the others an earlier gray map, 0 or 1.
  TexelSample Packed(const TexelSample& sample) {
    TexelSample packed = InColor(sample);
    const size_t own = Pick(3);
    for (size_t c = 0; c < 3; ++c) {
      const size_t choice = Pick(4);
      const TexelSample* other = choice > 1 && !grays_.empty() ? &grays_[Pick(grays_.size())] : nullptr;
      for (const auto list : {&TexelSample::texels, &TexelSample::right, &TexelSample::below}) {
        for (size_t i = 0; c != own && i < sample.texels.size(); ++i)
          (packed.*list)[i][c] =
              other ? (other->*list)[i % other->texels.size()][0] : static_cast<float>(choice % 2);
      }
    }
    grays_.push_back(sample);
    return packed;
  }

  // Red is occlusion, which is light, and blue is metalness, which is all or nothing. Earlier gray maps
  // stand in for both.
  TexelSample AsRoughnessOfOrm(const TexelSample& sample) {
    TexelSample orm = InColor(sample);
    const TexelSample& shade = grays_.empty() ? sample : grays_[Pick(grays_.size())];
    const TexelSample& metal = grays_.empty() ? sample : grays_[Pick(grays_.size())];
    const float depth = Fraction();
    const float edge = metal.texels[Pick(metal.texels.size())][0];
    for (const auto list : {&TexelSample::texels, &TexelSample::right, &TexelSample::below}) {
      for (size_t i = 0; i < sample.texels.size(); ++i) {
        (orm.*list)[i][0] = 1 - depth * (1 - (shade.*list)[i % shade.texels.size()][0]);
        (orm.*list)[i][2] = (metal.*list)[i % metal.texels.size()][0] > edge ? 1 : 0;
      }
    }
    return orm;
  }

  // glTF's exporters put a lone roughness map in green, and fill red and blue with 0 or 1.
  TexelSample AsRoughnessAlone(const TexelSample& sample) {
    const float red = Pick(3) == 0 ? 0 : 1;
    const auto blue = static_cast<float>(Pick(2));
    const bool is_flat = Pick(4) == 0;
    return InColor(Map(sample, [&](const Rgba& t) {
      return Rgba{red, is_flat ? sample.texels[0][0] : t[0], blue, 1};
    }));
  }

  // A tool that took the map for color has applied a curve to it, one way or the other.
  TexelSample Curved(const TexelSample& sample) {
    const float power = Pick(2) == 0 ? 2.2F : 1 / 2.2F;
    return Map(sample, [&](const Rgba& t) {
      return Rgba{std::pow(t[0], power), std::pow(t[1], power), std::pow(t[2], power), t[3]};
    });
  }

  // Alpha is as often another map, or left empty, as it is opaque.
  TexelSample WithOtherAlpha(const TexelSample& sample) {
    const size_t choice = Pick(3);
    return Map(sample, [&](const Rgba& t) {
      return Rgba{t[0], t[1], t[2], choice == 2 ? 1 - t[1] : static_cast<float>(choice)};
    });
  }

  TexelSample OnBackground(TexelSample sample) {
    const float gray = std::array{0.0F, 0.5F, 1.0F, Fraction()}[Pick(4)];
    const Rgba plain = Pick(5) == 0 ? Rgba{0.5F, 0.5F, 0, 1} : Rgba{gray, gray, gray, 1};
    const size_t count = sample.texels.size() * (20 + Pick(70)) / 100;
    for (Texels* texels : {&sample.texels, &sample.right, &sample.below})
      std::fill_n(texels->begin(), count, plain);
    std::ranges::fill(sample.border, plain);
    return sample;
  }

  // Two channels, DXT5nm, or another map in blue.
  TexelSample WithOtherBlue(const TexelSample& sample) {
    const size_t layout = Pick(5);
    const float scale = 0.3F + Fraction();
    return Map(sample, [&](const Rgba& t) {
      if (layout == 0) return Rgba{1, t[1], scale > 0.8F ? t[1] : 0, t[0]};
      if (layout <= 2) return Rgba{t[0], t[1], static_cast<float>(layout - 1), t[3]};
      return Rgba{t[0], t[1], std::clamp(scale * (4 * t[2] - 3), 0.0F, 1.0F), t[3]};
    });
  }

  std::mt19937 random_{1};
  std::vector<TexelSample> grays_;
};

void PrintPixels(int line, std::string_view role, const fs::path& path, Variations& variations) {
  const auto print = [&](std::string_view variation, const TexelSample& sample) {
    fmt::print("{}\t{}\t{}\n", line, variation,
               fmt::join(MeasureFeatures(sample, MeasurePixels(sample)).values, " "));
  };
  try {
    const auto file = os::ReadFile(path);
    const TexelSample sample = TakeSample(
        DecodeImage({file.data(), file.size()}, LowerExtension(path), {.helper = &ReaderPrograms()}));
    print("", sample);
    variations.Make(role, sample, print);
  } catch (const Error& error) {
    fmt::print(stderr, "{}: {}\n", ToUtf8(path), error.what());
  }
}

void PrintClues(const Evidence& context) {
  fmt::print("{}\t{}\t", context.name.suffix, context.name.word);
  if (context.uses.empty()) {
    for (const Clue& clue : FindClues(context)) fmt::print("{} ", static_cast<int>(clue.kind));
  }
  fmt::print("\n");
}

void PrintAlphaClues(const Evidence& evidence, const fs::path& path) {
  try {
    const auto file = os::ReadFile(path);
    const SourceImage source = DecodeImage({file.data(), file.size()}, LowerExtension(path),
                                           {.stored_mips = true, .helper = &ReaderPrograms()});
    const TexelSample sample = TakeSample(source);
    const AlphaClues clues = FindAlphaClues(evidence, source, sample, AlphaByOwnMips(source));
    if (!clues.is_no_surface && AlphaChangesMips(source, sample))
      fmt::print("{}", fmt::join(clues.values, " "));
  } catch (const Error& error) {
    fmt::print(stderr, "{}: {}\n", ToUtf8(path), error.what());
  }
  fmt::print("\n");
}

// The compiler spells out a template's argument in the function's signature: "... Feature::kHued]".
template <auto kEnumerator>
std::string NameOfEnumerator() {
#ifdef _MSC_VER
  const std::string_view signature = __FUNCSIG__;
#else
  const std::string_view signature = __PRETTY_FUNCTION__;
#endif
  const std::string_view rest = signature.substr(signature.rfind("::k") + 3);
  return std::string(rest.substr(0, rest.find_first_of(";]>")));
}

template <typename Enum>
void PrintNames() {
  []<size_t... kValues>(std::index_sequence<kValues...>) {
    const std::array names = {NameOfEnumerator<static_cast<Enum>(kValues)>()...};
    fmt::print("{}\n", fmt::join(names, "\t"));
  }
  (std::make_index_sequence<static_cast<size_t>(Enum::kCount)>());
}

}  // namespace
}  // namespace lintex

int main(int argc, char** argv) {
  using namespace lintex;
  const std::string_view mode = argc == 2 ? argv[1] : "";
  if (mode == "names") {
    PrintNames<Feature>();
    PrintNames<ClueKind>();
    PrintNames<AlphaClue>();
    return 0;
  }
  if (mode != "pixels" && mode != "clues" && mode != "materials" && mode != "alpha") {
    fmt::print(stderr, "usage: role_evidence names, or role_evidence pixels|clues|materials|alpha < LIST\n");
    return 2;
  }
  const EvidenceFinder finder;
  Variations variations;
  int number = 0;
  for (std::string line; std::getline(std::cin, line); ++number) {
    const size_t tab = line.find('\t');
    const fs::path path = PathFromUtf8(line.substr(tab + 1));
    if (mode == "pixels") {
      PrintPixels(number, line.substr(0, tab), path, variations);
    } else if (mode == "alpha") {
      PrintAlphaClues(finder.Gather({.path = path, .use_materials = false}), path);
    } else {
      PrintClues(finder.Gather({.path = path, .use_materials = mode == "materials"}));
    }
  }
}
