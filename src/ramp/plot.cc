#include "ramp/plot.h"

#include <cmath>

#include "base/text.h"

namespace lintex::ramp {
namespace {

constexpr Box kFrame = {90, 50, 510, 510};
constexpr int kTextScale = 2;
constexpr int kLegendLeft = kFrame.x + kFrame.width + 30;
constexpr int kLegendRow = 26;
constexpr int kSwatch = 44;

constexpr Color kInk = {50, 50, 50};
constexpr Color kGridInk = {225, 225, 225};
constexpr std::array<Color, 3> kChannelInks = {{{215, 40, 40}, {30, 150, 60}, {40, 90, 220}}};
constexpr std::array<Color, 6> kOtherInks = {
    {{20, 20, 20}, {230, 140, 0}, {150, 70, 190}, {0, 160, 170}, {140, 85, 50}, {225, 100, 170}}};
constexpr std::array<double, 4> kDashes = {0, 10, 3, 24};

struct Series {
  std::string name;
  Channel curve;
  Line style;
};

struct Axis {
  double low = 0;
  double high = 1;
  double step = 0.25;

  void Include(double value) {
    constexpr double kRounding = 1e-4;
    if (value < low - kRounding) low = value;
    if (value > high + kRounding) high = value;
  }
  // Widens the range to at most about eight round steps.
  void Round() {
    for (int i = 0; high - low > 8 * step; ++i) step *= i % 3 == 0 && i > 0 ? 2.5 : 2;  // 0.5, 1, 2, 5...
    low = std::floor(low / step) * step;
    high = std::ceil(high / step) * step;
  }
  double Fraction(double value) const { return (value - low) / (high - low); }
  std::vector<double> Ticks() const {
    return EvenInputs(static_cast<size_t>(std::lround((high - low) / step)) + 1, low, high);
  }
};

struct Axes {
  Axis x;
  Axis y;

  // At the centers of pixels, so that the grid's lines are sharp.
  Point ToPixel(double input, double output) const {
    return {kFrame.x + 0.5 + kFrame.width * x.Fraction(input),
            kFrame.y + 0.5 + kFrame.height * (1 - y.Fraction(output))};
  }
};

std::vector<Series> ListSeries(std::span<const NamedRamp> ramps) {
  std::vector<Series> series;
  size_t grays = 0;
  size_t colored = 0;
  for (const NamedRamp& named : ramps) {
    const std::array<Channel, 3> channels = BakeScaleOffset(named.ramp).channels;
    if (channels[0] == channels[1] && channels[1] == channels[2]) {
      const double dash = kDashes[grays / kOtherInks.size() % kDashes.size()];
      series.push_back({named.name,
                        channels[0],
                        {.color = kOtherInks[grays++ % kOtherInks.size()], .width = 2, .dash = dash}});
      continue;
    }
    const double dash = kDashes[colored++ % kDashes.size()];
    for (size_t c = 0; c < 3; ++c) {
      // A channel is drawn wider where a later one would hide it.
      const auto hidden_by = std::count(channels.begin() + c + 1, channels.end(), channels[c]);
      series.push_back({fmt::format("{} ({})", named.name, kChannelNames[c]),
                        channels[c],
                        {.color = kChannelInks[c], .width = hidden_by > 0 ? 5.0 : 2.0, .dash = dash}});
    }
  }
  return series;
}

void AddAxes(const Axes& axes, Drawing& drawing) {
  const auto add_label = [&](std::string text, double x, double y, Align align) {
    drawing.labels.push_back(
        {std::move(text), static_cast<int>(x), static_cast<int>(y), align, kInk, kTextScale});
  };
  for (const double tick : axes.x.Ticks()) {
    const Point foot = axes.ToPixel(tick, axes.y.low);
    drawing.lines.push_back({{foot, axes.ToPixel(tick, axes.y.high)}, kGridInk});
    add_label(fmt::format("{:.4g}", tick), foot.x, foot.y + 20, Align::kCenter);
  }
  for (const double tick : axes.y.Ticks()) {
    const Point left = axes.ToPixel(axes.x.low, tick);
    drawing.lines.push_back({{left, axes.ToPixel(axes.x.high, tick)}, kGridInk});
    add_label(fmt::format("{:.4g}", tick), left.x - 12, left.y, Align::kRight);
  }
  drawing.lines.push_back(
      {{axes.ToPixel(0, 0), axes.ToPixel(1, 1)}, {170, 170, 170}, 1, 4});  // The identity.
  add_label("input", kFrame.x + kFrame.width / 2.0, kFrame.y + kFrame.height + 48, Align::kCenter);
  add_label("output", kFrame.x - 12, kFrame.y - 28, Align::kRight);
}

// A long table is thinned to the extremes of each few entries, which keeps its spikes.
std::vector<Point> Trace(const Channel& curve, const Axes& axes) {
  const std::vector<double>& outputs = curve.outputs;
  const size_t group = DivideUp<size_t>(outputs.size(), kFrame.width);
  std::vector<size_t> kept = {0};
  for (size_t start = 0; start < outputs.size(); start += group) {
    const auto [low, high] = std::minmax_element(outputs.begin() + start,
                                                 outputs.begin() + std::min(start + group, outputs.size()));
    kept.push_back(std::min(low, high) - outputs.begin());
    kept.push_back(std::max(low, high) - outputs.begin());
  }
  kept.push_back(outputs.size() - 1);
  kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
  std::vector<Point> points;
  points.reserve(kept.size());
  for (const size_t i : kept) points.push_back(axes.ToPixel(curve.inputs[i], outputs[i]));
  return points;
}

}  // namespace

Drawing Plot(std::span<const NamedRamp> ramps) {
  const std::vector<Series> series = ListSeries(ramps);
  Axes axes;
  for (const Series& one : series) {
    for (const double input : one.curve.inputs) axes.x.Include(input);
    for (const double output : one.curve.outputs) axes.y.Include(output);
  }
  axes.x.Round();
  axes.y.Round();
  Drawing drawing = {.width = kLegendLeft, .height = kFrame.y + kFrame.height + 70};
  AddAxes(axes, drawing);
  int y = kFrame.y;
  for (const Series& one : series) {
    Line line = one.style;
    line.points = Trace(one.curve, axes);
    drawing.lines.push_back(line);
    line.points = {{kLegendLeft, static_cast<double>(y)}, {kLegendLeft + kSwatch, static_cast<double>(y)}};
    drawing.lines.push_back(line);
    const int text_left = kLegendLeft + kSwatch + 10;
    drawing.labels.push_back({one.name, text_left, y, Align::kLeft, kInk, kTextScale});
    drawing.width = std::max(drawing.width, text_left + TextWidth(one.name) * kTextScale + 20);
    y += kLegendRow;
  }
  drawing.height = std::max(drawing.height, y);
  return drawing;
}

}  // namespace lintex::ramp
