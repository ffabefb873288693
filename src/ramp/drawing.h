// A few shapes and labels, drawn as pixels or as SVG.
#pragma once

#include <string>
#include <vector>

#include "image/image.h"

namespace lintex::ramp {

using Color = std::array<uint8_t, 3>;

struct Box {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  // One of `count` parts that fill the box between them.
  Box Column(int index, int count) const;
  Box Row(int index, int count) const;
  Box Inset(int dx, int dy) const { return {x + dx, y + dy, width - 2 * dx, height - 2 * dy}; }
};

struct Point {
  double x = 0;
  double y = 0;
};

struct Line {
  std::vector<Point> points;
  Color color{};
  double width = 1;
  double dash = 0;  // The length of a dash, with kDashGap after it; 0 for a solid line.
};

enum class Align { kLeft, kCenter, kRight };

struct Label {
  std::string text;  // UTF-8. As pixels, what is not ASCII becomes '?'.
  int x = 0;
  int y = 0;  // Of the text's middle.
  Align align = Align::kLeft;
  Color color{};
  int scale = 1;  // Times kTextHeight.
};

inline constexpr int kTextHeight = 10;
inline constexpr double kDashGap = 5;
// In pixels, at a scale of 1.
int TextWidth(std::string_view text);

// An 8-bit RGB image of one color.
Image NewCanvas(int width, int height, Color color);
// These clip to the canvas. Only lines are antialiased.
void Fill(Image& canvas, const Box& box, Color color);
void Draw(Image& canvas, const Line& line);
void Draw(Image& canvas, const Label& label);

// Lines, and labels over them, on white.
struct Drawing {
  int width = 0;
  int height = 0;
  std::vector<Line> lines;
  std::vector<Label> labels;
};

Image ToImage(const Drawing& drawing);
std::string ToSvg(const Drawing& drawing);

}  // namespace lintex::ramp
