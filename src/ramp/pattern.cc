#include "ramp/pattern.h"

#include "base/text.h"
#include "color/transfer.h"
#include "ramp/drawing.h"
#include "ramp/ramp.h"
#include "ramp/silhouette.h"

namespace lintex::ramp {
namespace {

constexpr int kPatches = 10;
constexpr int kInkOnBlack = 160;  // Muted, so that the labels do not dazzle beside the darkest patches.
// Luminances in cd/m².
constexpr double kTopOfPq = 10000;
constexpr double kHdrInk = 80;

Color Gray(int code) {
  const auto byte = static_cast<uint8_t>(code);
  return {byte, byte, byte};
}

// `palette` has the cd/m² of each gray on the canvas.
Image ToPq(const Image& canvas, const std::array<double, 256>& palette) {
  std::array<uint16_t, 256> codes{};
  for (size_t i = 0; i < codes.size(); ++i)
    codes[i] = static_cast<uint16_t>(Quantize(FromLinear({Curve::kPq}, palette[i], /*paper_white=*/1), 16));
  Image image(canvas.width(), canvas.height(), {SampleType::kU16, 3});
  for (int y = 0; y < image.height(); ++y) {
    for (size_t i = 0; i < canvas.row_bytes(); ++i) StoreAs(image.Row(y) + 2 * i, codes[canvas.Row(y)[i]]);
  }
  return image;
}

class Painter {
 public:
  // `bands` patterns will share the height.
  Painter(PatternSize size, int bands, bool has_labels)
      : pattern_{NewCanvas(size.width, size.height, Gray(0))},
        scale_(std::max(1, std::min(size.width / 600, size.height / (bands == 1 ? 300 : 360)))),
        line_height_(has_labels && size.height >= 72 * bands ? (kTextHeight + 1) * scale_ : 0),
        has_labels_(has_labels) {}

  Pattern Take() { return std::move(pattern_); }

  // Half of the stripes are lit, so the patch that blends with them gives half of white's light.
  void Gamma(Box box, int rows) {
    Title(box, 0, "Gamma: from a distance, which patch blends into its stripes? Show this unscaled.",
          "Gamma");
    const int columns = kPatches / rows;
    for (int i = 0; i < kPatches; ++i) {
      const double gamma = (18 + i) / 10.0;
      const bool is_srgb = i == kPatches - 1;
      const int code = Quantize(FromLinear(is_srgb ? kSrgb : GammaTransfer(gamma), 0.5), 8);
      Box cell = box.Row(i / columns, rows).Column(i % columns, columns);
      Caption(cell, 0, {is_srgb ? "sRGB" : fmt::format("{:.1f}", gamma), std::to_string(code)});
      // Whole pairs of lines, so that exactly half of the light comes from each side of the patch.
      cell.height -= cell.height % 2;
      for (int y = 0; y < cell.height; y += 2)
        Fill(pattern_.image, {cell.x, cell.y + y, cell.width, 1}, Gray(255));
      Fill(pattern_.image, cell.Inset(cell.width / 4, cell.height / 8 * 2), Gray(code));
    }
  }

  void Steps(Box box) {
    Title(box, 0, "Steps of 10%: each should stand apart and have no tint.", "Steps");
    for (int i = 0; i <= kPatches; ++i) {
      const int code = (255 * i + kPatches / 2) / kPatches;
      Box cell = box.Column(i, kPatches + 1);
      Caption(cell, 0, {fmt::format("{}%", 10 * i), std::to_string(code)});
      Fill(pattern_.image, cell, Gray(code));
    }
  }

  // Patches that move away from `background`, which is 0 or 255, in steps of 5.
  void NearEnd(Box box, int background) {
    Fill(pattern_.image, box, Gray(background));
    if (background == 0) {
      Title(box, background, "Blacks: 5 should just show against the background.", "Blacks");
    } else {
      Title(box, background, "Whites: 250 should just show against the background.", "Whites");
    }
    for (int i = 0; i <= kPatches; ++i) {
      const int code = std::abs(background - 5 * i);
      Box cell = box.Column(i, kPatches + 1);
      Caption(cell, background, {std::to_string(code)});
      Fill(pattern_.image, cell.Inset(cell.width / 8, cell.height / 12), Gray(code));
    }
  }

  void Gradient(const Box& box) {
    Box corrected = box.Row(0, 2);
    Box uncorrected = box.Row(1, 2);
    Title(corrected, 0, "Corrected: light rises evenly on an sRGB display.", "Corrected");
    Title(uncorrected, 0, "Uncorrected: the same light stored with no curve, and so too dark.",
          "Uncorrected");
    for (int x = 0; x < box.width; ++x) {
      const double light = x / (box.width - 1.0);
      Fill(pattern_.image, corrected.Column(x, box.width), Gray(Quantize(FromLinear(kSrgb, light), 8)));
      Fill(pattern_.image, uncorrected.Column(x, box.width), Gray(Quantize(light, 8)));
    }
  }

  // Each copy has one of the `codes` where the logo is solid, and that share of its light along the edges.
  void Logo(Box box, const Image& logo, std::span<const double> codes) {
    constexpr std::array kCaptions = {"Invisible", "Barely visible", "Plain"};
    Title(box, 0, "Adjust until the left logo cannot be seen, and the middle one barely can.", "Brightness");
    std::optional<Silhouette> shape;
    for (int i = 0; i < 3; ++i) {
      Box cell = box.Column(i, 3);
      Caption(cell, 0, {kCaptions[i]});
      if (!shape) shape = FitSilhouette(logo, cell.width * 3 / 4, cell.height * 3 / 4);
      const int left = cell.x + (cell.width - shape->width) / 2;
      const int top = cell.y + (cell.height - shape->height) / 2;
      const double light = ToLinear(kSrgb, codes[i] / 255);
      for (int at = 0; at < shape->width * shape->height; ++at) {
        Fill(pattern_.image, {left + at % shape->width, top + at / shape->width, 1, 1},
             Gray(Quantize(FromLinear(kSrgb, light * shape->coverage[at]), 8)));
      }
    }
  }

  // A patch of each luminance, with a mark in it. Displays dim when much of them is lit, so the patches cover
  // a ninth of the picture.
  void HdrPatches(Box box, PatternKind kind, std::span<const double> luminances) {
    const bool is_peak = kind == PatternKind::kPeak;
    if (is_peak) {
      Title(box, 0, "Peak: the first patch whose mark cannot be seen, in cd/m2.", "Peak");
    } else {
      Title(box, 0, "Paper white: the patch that looks like paper and not like a lamp, in cd/m2.",
            "Paper white");
    }
    // The canvas has 8 bits, so it takes the place of each luminance in this list.
    std::array<double, 256> palette{};
    palette[kInkOnBlack] = kHdrInk;
    const auto count = static_cast<int>(luminances.size());
    const int rows = count > kPatches / 2 ? 2 : 1;
    const int columns = DivideUp(count, rows);
    for (int i = 0; i < count; ++i) {
      constexpr double kMiddleGray = 0.18;
      palette[2 * i + 1] = luminances[i];
      palette[2 * i + 2] = is_peak ? kTopOfPq : kMiddleGray * luminances[i];
      const Box cell = box.Row(i / columns, rows).Column(i % columns, columns);
      const Box patch = cell.Column(1, 3).Row(1, 3);
      Fill(pattern_.image, patch, Gray(2 * i + 1));
      Fill(pattern_.image, patch.Column(1, 3).Row(1, 3), Gray(2 * i + 2));
      Write({cell.x, patch.y + patch.height + line_height_ / 2, cell.width, line_height_}, 0,
            fmt::format("{:g}", luminances[i]));
    }
    pattern_.image = ToPq(pattern_.image, palette);
  }

 private:
  // Title and Caption take their room out of `box`.
  void Title(Box& box, int background, const std::string& text, const std::string& short_text) {
    const int height = line_height_ * 3 / 2;
    Write({box.x, box.y, box.width, height}, background, Fits(text, box) ? text : short_text);
    box.y += height;
    box.height -= height;
  }

  void Caption(Box& box, int background, const std::vector<std::string>& lines) {
    const int margin = line_height_ / 4;
    const int height = line_height_ * static_cast<int>(lines.size());
    box.height -= height + 2 * margin;
    for (size_t i = 0; i < lines.size(); ++i) {
      const int y = box.y + box.height + margin + line_height_ * static_cast<int>(i);
      Write({box.x, y, box.width, line_height_}, background, lines[i]);
    }
  }

  bool Fits(const std::string& text, const Box& box) const { return TextWidth(text) * scale_ < box.width; }

  void Write(const Box& box, int background, const std::string& text) {
    if (!has_labels_) return;
    if (box.height == 0 || !Fits(text, box)) {
      ++pattern_.labels_left_out;
      return;
    }
    const Color ink = Gray(background == 0 ? kInkOnBlack : 96);
    Draw(pattern_.image,
         Label{text, box.x + box.width / 2, box.y + box.height / 2, Align::kCenter, ink, scale_});
  }

  Pattern pattern_;
  int scale_;
  int line_height_;  // 0 where there is no room for text.
  bool has_labels_;
};

std::vector<double> LevelsOf(const PatternSettings& settings) {
  const std::vector<double>& given = settings.levels;
  switch (settings.kind) {
    case PatternKind::kLogo:
      if (given.empty()) return {2, 6, 64};
      if (given.size() != 3 || std::ranges::max(given) > 255)
        FailUsage("--levels: logo takes three codes from 0 to 255: invisible, barely visible and plain");
      return given;
    case PatternKind::kPeak:
      return given.empty() ? std::vector<double>{300, 400, 500, 600, 800, 1000, 1400, 2000, 3000, 4000}
                           : given;
    case PatternKind::kPaperWhite:
      return given.empty() ? std::vector<double>{80, 100, 120, 160, kReferenceWhite, 250, 300, 350, 400, 500}
                           : given;
    default:
      if (!given.empty()) FailUsage("--levels is for the patterns logo, peak and paper-white");
      return {};
  }
}

}  // namespace

Words<PatternKind> WordsFor(PatternKind) {
  using enum PatternKind;
  static constexpr Word<PatternKind> kWords[] = {
      {"gamma", kGamma},   {"steps", kSteps},       {"blacks", kBlacks},
      {"whites", kWhites}, {"gradient", kGradient}, {"all", kAll},
      {"logo", kLogo},     {"peak", kPeak},         {"paper-white", kPaperWhite}};
  return kWords;
}

PatternSize ParsePatternSize(std::string_view text) {
  const std::string lower = ToLower(text);
  const std::vector<std::string_view> sides = Split(lower, 'x');
  if (sides.size() != 2) FailUsage("'{}' is not WxH, such as 1920x1080", text);
  const auto side = [&](size_t i) { return static_cast<int>(ParseIntegerIn(sides[i], 64, 8192)); };
  return {side(0), side(1)};
}

std::vector<double> ParsePatternLevels(std::string_view text) {
  std::vector<double> levels;
  for (const std::string_view part : Split(text, ','))
    levels.push_back(ParseDoubleIn(Trim(part), 0, kTopOfPq));
  if (std::ssize(levels) > 2 * kPatches) FailUsage("there is room for {} levels", 2 * kPatches);
  return levels;
}

Pattern DrawPattern(const PatternSettings& settings) {
  constexpr int kBands = 5;
  const PatternKind kind = settings.kind;
  const PatternSize size = settings.size;
  const std::vector<double> levels = LevelsOf(settings);
  if (settings.logo && kind != PatternKind::kLogo) FailUsage("--image is for the pattern logo");
  Painter painter(size, kind == PatternKind::kAll ? kBands : 1, settings.has_labels);
  const Box whole = {0, 0, size.width, size.height};
  switch (kind) {
    case PatternKind::kGamma:
      painter.Gamma(whole, /*rows=*/size.height >= 160 ? 2 : 1);
      break;
    case PatternKind::kSteps:
      painter.Steps(whole);
      break;
    case PatternKind::kBlacks:
      painter.NearEnd(whole, 0);
      break;
    case PatternKind::kWhites:
      painter.NearEnd(whole, 255);
      break;
    case PatternKind::kGradient:
      painter.Gradient(whole);
      break;
    case PatternKind::kLogo:
      if (!settings.logo) FailUsage("the pattern logo needs a picture; add --image FILE");
      painter.Logo(whole, *settings.logo, levels);
      break;
    case PatternKind::kPeak:
    case PatternKind::kPaperWhite:
      painter.HdrPatches(whole, kind, levels);
      break;
    case PatternKind::kAll: {
      const auto band = [&](int from_percent, int to_percent) {
        const int top = size.height * from_percent / 100;
        return Box{0, top, size.width, size.height * to_percent / 100 - top};
      };
      painter.Gamma(band(0, 28), /*rows=*/1);
      painter.Steps(band(28, 47));
      painter.NearEnd(band(47, 64), 0);
      painter.Gradient(band(64, 83));
      painter.NearEnd(band(83, 100), 255);
    }
  }
  return painter.Take();
}

}  // namespace lintex::ramp
