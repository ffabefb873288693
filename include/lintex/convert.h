// Converting and inspecting textures, as the commands of the same names do.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <vector>

#include "lintex/error.h"
#include "lintex/options.h"
#include "lintex/report.h"

namespace lintex {

struct Job {
  std::vector<std::filesystem::path> inputs;  // Files, folders and models.
  std::filesystem::path output;               // A folder, or a file for a single texture.
  std::filesystem::path root;                 // If set, every input keeps its path below this folder.
  std::filesystem::path rules;                // If set, used instead of the nearest lintex.toml.
  TextureOptions options;                     // They win over the rules.

  // Join the inputs into one texture. Together they make an array of cubes.
  bool cubemap = false;
  bool array = false;

  bool strict = false;  // A warning fails its file.
  Limits limits;
  std::uint64_t memory = std::uint64_t{2} << 30;  // Bytes of textures in flight; a larger one runs alone.
  int threads = 0;                                // 0 is one for each core.
  Simd simd = Simd::kAuto;

  // Called as each file ends, from any thread but never from two at once.
  std::function<void(const FileReport& file, std::size_t done, std::size_t total)> on_file;
};

// A file that fails is reported, and the rest are still done. Throws UsageError, before anything is written,
// if the job or a rules file cannot be understood.
Report Convert(const Job& job);

// Reports what Convert would do, and writes nothing. The job needs no output.
Report Inspect(const Job& job);

}  // namespace lintex
