#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "codecs/png.h"
#include "support/images.h"
#include "support/run.h"

namespace lintex::test {

// Runs the real binary in a folder of its own.
class Cli : public testing::Test {
 protected:
  // `line` is split at spaces.
  RunResult Lintex(std::string_view line, std::string_view input = "") const {
    const std::vector<std::string_view> words = Split(line, ' ');
    return RunLintex(dir, {words.begin(), words.end()}, input);
  }

  // The report's files, after a run that must exit with `exit_code`.
  nlohmann::json Files(std::string_view line, int exit_code = 0) const {
    const RunResult run = Lintex(fmt::format("{} --report -", line));
    EXPECT_EQ(run.exit_code, exit_code) << line << "\n" << run.err;
    return nlohmann::json::parse(run.out).at("files");
  }

  static std::vector<std::string> Codes(const nlohmann::json& file) {
    std::vector<std::string> codes;
    for (const nlohmann::json& finding : file.at("findings")) codes.push_back(finding.at("code"));
    return codes;
  }

  void Png(std::string_view name, const Image& image) const { dir.Write(name, EncodePng(image)); }
  void Color(std::string_view name) const { Png(name, Image8(4, 4, 3, {200, 90, 40})); }
  void Normal(std::string_view name) const { Png(name, Image8(4, 4, 3, {127, 127, 255})); }

  // Without lintex's own state.
  std::vector<std::string> Outputs(std::string_view folder = "out") const {
    std::vector<std::string> names = FilesBelow(dir / folder);
    std::erase_if(names, [](const std::string& name) { return name.starts_with(".lintex/"); });
    return names;
  }

  TempDir dir;
};

}  // namespace lintex::test
