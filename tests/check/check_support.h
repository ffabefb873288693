// Synthetic textures as files, and short ways to ask the binary about them.
#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "codecs/png.h"
#include "color/transfer.h"
#include "support/run.h"
#include "usage/samples.h"

namespace lintex::test {

using Json = nlohmann::json;
using Texels = std::function<Rgba(float, float)>;  // Takes positions from 0 to 1.
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

inline constexpr int kSide = 64;

// A rough brown surface, with every shade from black to light.
inline Rgba Bark(float u, float v) {
  const float light = Noise(u, v);
  return {0.98F * light, 0.7F * light, 0.4F * light, 1};
}

inline Rgba Waves(float u, float v) { return Unsigned(Slope(u, v)); }

inline Rgba Grain(float u, float v) {
  const float value = 0.2F + 0.6F * Noise(u, v);
  return {value, value, value, 1};
}

inline Texels Solid(float red, float green, float blue) {
  return [=](float, float) { return Rgba{red / 255, green / 255, blue / 255, 1}; };
}

// Passes the 8-bit codes of `texels` through a curve.
inline Texels Through(double (*curve)(Transfer, double, double), const Texels& texels,
                      Transfer transfer = kSrgb) {
  return [=](float u, float v) {
    Rgba texel = texels(u, v);
    for (int c = 0; c < 3; ++c)
      texel[c] = static_cast<float>(curve(transfer, std::round(texel[c] * 255) / 255, kReferenceWhite));
    return texel;
  };
}

class Workshop : public ::testing::Test {
 protected:
  void Png(std::string_view name, const Texels& texels, int channels = 3, int width = kSide,
           int height = kSide) const {
    dir_.Write(name, EncodePng(Paint(texels, {SampleType::kU8, channels}, width, height).pixels));
  }

  void Convert(const std::string& input, const std::string& output,
               std::vector<std::string> flags = {}) const {
    flags.insert(flags.begin(), {"convert", input, "-o", output});
    const RunResult run = RunLintex(dir_, flags);
    ASSERT_EQ(run.exit_code, 0) << run.err;
  }

  RunResult Lintex(std::vector<std::string> arguments) const { return RunLintex(dir_, std::move(arguments)); }

  // What `check --json` says of one file.
  Json Checked(const std::string& name, std::vector<std::string> flags = {}) const {
    flags.insert(flags.begin(), {"check", name, "--json"});
    return Json::parse(Lintex(flags).out)["files"][0];
  }

  // Such as "error nan".
  std::vector<std::string> Found(const std::string& name, std::vector<std::string> flags = {}) const {
    const Json file = Checked(name, std::move(flags));
    EXPECT_EQ(file["status"], "inspected") << file;
    std::vector<std::string> found;
    for (const Json& finding : file["findings"])
      found.push_back(finding["level"].get<std::string>() + " " + finding["code"].get<std::string>());
    return found;
  }

  Json FindingOf(const std::string& name, std::string_view code) const {
    const Json file = Checked(name);
    for (const Json& finding : file["findings"]) {
      if (finding["code"] == code) return finding;
    }
    ADD_FAILURE() << "no " << code << " in " << file;
    return {};
  }

  TempDir dir_;
};

}  // namespace lintex::test
