#include "ramp/drawing.h"

#include <stb_easy_font.h>

#include <cmath>
#include <map>

#include "base/markup.h"
#include "base/text.h"

namespace lintex::ramp {
namespace {

// The font indexes its tables with each byte, so it must see nothing but printable ASCII.
std::string FontText(std::string_view text) {
  std::string out;
  for (const char c : text) {
    const bool continues_character = (c & 0xC0) == 0x80;
    if (!continues_character) out += c >= ' ' && c <= '~' ? c : '?';
  }
  return out;
}

using Coverage = std::map<std::pair<int, int>, double>;

// Takes the greatest coverage of each pixel, so that segments do not darken where they meet.
void CoverSegment(const Line& line, Point from, Point to, double distance_before, Coverage& coverage) {
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  if (length == 0) return;
  const Point unit = {(to.x - from.x) / length, (to.y - from.y) / length};
  const int margin = static_cast<int>(line.width) + 1;
  const auto first = [&](double a, double b) { return static_cast<int>(std::min(a, b)) - margin; };
  const auto last = [&](double a, double b) { return static_cast<int>(std::max(a, b)) + margin; };
  for (int y = first(from.y, to.y); y <= last(from.y, to.y); ++y) {
    for (int x = first(from.x, to.x); x <= last(from.x, to.x); ++x) {
      const Point offset = {x + 0.5 - from.x, y + 0.5 - from.y};
      const double along = offset.x * unit.x + offset.y * unit.y;
      if (line.dash > 0 && std::fmod(distance_before + along, line.dash + kDashGap) > line.dash) continue;
      const double nearest = std::clamp(along, 0.0, length);
      const double distance = std::hypot(offset.x - nearest * unit.x, offset.y - nearest * unit.y);
      const double covered = std::min(line.width / 2 + 0.5 - distance, 1.0);
      if (covered > 0) coverage[{x, y}] = std::max(coverage[{x, y}], covered);
    }
  }
}

std::string Hex(Color color) { return fmt::format("#{:02x}{:02x}{:02x}", color[0], color[1], color[2]); }

}  // namespace

Box Box::Column(int index, int count) const {
  const int start = width * index / count;
  return {x + start, y, width * (index + 1) / count - start, height};
}

Box Box::Row(int index, int count) const {
  const int start = height * index / count;
  return {x, y + start, width, height * (index + 1) / count - start};
}

int TextWidth(std::string_view text) { return stb_easy_font_width(FontText(text).data()); }

Image NewCanvas(int width, int height, Color color) {
  Image canvas(width, height, {SampleType::kU8, 3});
  Fill(canvas, {0, 0, width, height}, color);
  return canvas;
}

void Fill(Image& canvas, const Box& box, Color color) {
  for (int y = std::max(box.y, 0); y < std::min(box.y + box.height, canvas.height()); ++y) {
    for (int x = std::max(box.x, 0); x < std::min(box.x + box.width, canvas.width()); ++x) {
      StoreAs(canvas.Row(y) + 3 * x, color);
    }
  }
}

void Draw(Image& canvas, const Line& line) {
  Coverage coverage;
  double distance = 0;
  for (size_t i = 1; i < line.points.size(); ++i) {
    const Point from = line.points[i - 1];
    const Point to = line.points[i];
    CoverSegment(line, from, to, distance, coverage);
    distance += std::hypot(to.x - from.x, to.y - from.y);
  }
  for (const auto& [pixel, covered] : coverage) {
    const auto [x, y] = pixel;
    if (x < 0 || y < 0 || x >= canvas.width() || y >= canvas.height()) continue;
    uint8_t* texel = canvas.Row(y) + 3 * x;
    for (size_t c = 0; c < 3; ++c) {
      texel[c] = static_cast<uint8_t>(std::lround(texel[c] + covered * (line.color[c] - texel[c])));
    }
  }
}

void Draw(Image& canvas, const Label& label) {
  constexpr size_t kQuadFloats = 16;  // Four corners, each x, y, z and a color.
  constexpr size_t kMaxQuadsPerCharacter = 16;
  std::string text = FontText(label.text);
  std::vector<float> quads(text.size() * kMaxQuadsPerCharacter * kQuadFloats);
  const int count = stb_easy_font_print(0, 0, text.data(), nullptr, quads.data(),
                                        static_cast<int>(quads.size() * sizeof(float)));
  const int left = label.x - TextWidth(text) * label.scale * static_cast<int>(label.align) / 2;
  const int top = label.y - (kTextHeight / 2 - 1) * label.scale;
  for (size_t i = 0; i < static_cast<size_t>(count); ++i) {
    const auto at = [&](size_t field) {
      return static_cast<int>(quads[i * kQuadFloats + field]) * label.scale;
    };
    Fill(canvas, {left + at(0), top + at(1), at(8) - at(0), at(9) - at(1)}, label.color);
  }
}

Image ToImage(const Drawing& drawing) {
  Image canvas = NewCanvas(drawing.width, drawing.height, {255, 255, 255});
  for (const Line& line : drawing.lines) Draw(canvas, line);
  for (const Label& label : drawing.labels) Draw(canvas, label);
  return canvas;
}

std::string ToSvg(const Drawing& drawing) {
  std::string out =
      fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
                  "font-family=\"sans-serif\" stroke-linejoin=\"round\">\n"
                  "<rect width=\"{0}\" height=\"{1}\" fill=\"#ffffff\"/>\n",
                  drawing.width, drawing.height);
  for (const Line& line : drawing.lines) {
    out +=
        fmt::format(R"(<polyline fill="none" stroke="{}" stroke-width="{}" )", Hex(line.color), line.width);
    if (line.dash > 0) out += fmt::format(R"(stroke-dasharray="{} {}" )", line.dash, kDashGap);
    out += "points=\"";
    for (const Point& point : line.points) out += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
    out.back() = '"';
    out += "/>\n";
  }
  for (const Label& label : drawing.labels) {
    constexpr std::string_view kAnchors[] = {"start", "middle", "end"};
    out +=
        fmt::format("<text x=\"{}\" y=\"{}\" font-size=\"{}\" text-anchor=\"{}\" fill=\"{}\">{}</text>\n",
                    label.x, label.y + 3 * label.scale, 8 * label.scale,
                    kAnchors[static_cast<size_t>(label.align)], Hex(label.color), EscapeMarkup(label.text));
  }
  return out + "</svg>\n";
}

}  // namespace lintex::ramp
