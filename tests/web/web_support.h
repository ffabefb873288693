#pragma once

#include <random>

#include "cli/cli_support.h"
#include "support/textures.h"

namespace lintex::test {

// A patchwork of what the encoders treat differently: gradients with grain, edges, flat color, gray and near
// black. With alpha, its quarters from the top are opaque, soft, a cutout and clear.
inline Texture Patchwork(const TextureInfo& info, bool has_alpha) {
  std::mt19937 random(7);
  return PaintTexture(info, [&](int x, int y) {
    const auto wave = [&](double along, double down) {
      return static_cast<float>(0.4 + 0.3 * std::sin(x * along + y * down) +
                                static_cast<double>(random() % 4) / 255);
    };
    const float edge = (x + 2 * y) % 23 < 9 ? 0.2F : 0;
    Rgba texel = {wave(0.05, 0.02) + edge, wave(0.01, 0.07), wave(0.03, 0.03) + edge, 1};
    if (x / 8 % 8 == 2) texel = {0.9F, 0.5F, 0.1F, 1};
    if (x / 8 % 8 == 4) texel[1] = texel[2] = texel[0];
    if (x / 8 % 8 == 6) texel = {texel[0] / 24, 0, texel[2] / 24, 1};
    if (has_alpha) texel[3] = std::array{1.0F, wave(0.3, 0.2), edge > 0 ? 1.0F : 0.0F, 0.0F}[y / 16 % 4];
    return texel;
  });
}

// Runs a script of tests/web.
inline RunResult RunScript(const TempDir& dir, std::string_view script, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"node", ToUtf8(SourceDir() / "tests/web" / script)});
  return RunTool(dir.path(), arguments);
}

}  // namespace lintex::test

#define REQUIRE_THREE()                                                 \
  REQUIRE_TOOL("node");                                                 \
  REQUIRE_PRESENT(fs::exists(SourceDir() / "tests/node_modules/three"), \
                  "npm's three (scripts/test.sh installs it)")
