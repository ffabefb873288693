// Converting and inspecting textures, as the commands of the same names do.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "lintex/error.h"
#include "lintex/options.h"
#include "lintex/report.h"

// Marks what the shared library exports.
#if defined(_WIN32) && defined(LINTEX_BUILDING)
#define LINTEX_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define LINTEX_API __attribute__((visibility("default")))
#else
#define LINTEX_API
#endif

namespace lintex {

// One of `count` parts of a job. Every machine splits a job the same way.
struct Shard {
  int index = 1;  // From 1.
  int count = 1;
};

// One channel of a pack: a channel of a file or, without a file, a constant from 0 to 1.
struct PackPart {
  std::filesystem::path file;
  Channel channel = Channel::kRed;
  double constant = 0;
};

struct Job {
  std::vector<std::filesystem::path> inputs;  // Files, folders and models.
  std::filesystem::path output;               // A folder, or a file for a single texture or model.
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

  bool force = false;  // Convert even what is up to date, and overwrite files that lintex did not write.
  bool prune = false;  // Remove the outputs in that folder whose source is gone.
  std::optional<Shard> shard;  // Do only this part of the job.

  // Called as each file ends, from any thread but never from two at once.
  std::function<void(const FileReport& file, std::size_t done, std::size_t total)> on_file;

  std::vector<std::string> exclude;  // Globs for the files and folders to leave out.
  bool volume = false;               // Join the inputs as the slices of a 3D texture.
  // In place of `inputs`: red, green, blue and perhaps alpha of one texture.
  std::vector<PackPart> pack;

  bool models = false;         // Also write the glTF models among the inputs, with their converted textures.
  bool keep_fallback = false;  // A model that is written keeps its original images too.
  // The images that a model holds itself are written only into that model, and not beside it too.
  bool no_loose_copies = false;
  // The most GPU memory that the outputs may need together, in bytes. Beyond it the report gains a failed
  // entry. A shard only hands it on to the merge of the reports.
  std::optional<std::uint64_t> budget;
  // The targets of the rules file to build, each into a folder of its name below `output`; or "all".
  std::vector<std::string> targets;

  // If set, a folder of finished outputs that checkouts and machines may share. Nothing that goes wrong
  // there fails a file.
  std::filesystem::path cache;
  std::uint64_t cache_size = std::uint64_t{5} << 30;  // In bytes.

  // Asked before each file is made, from any thread. Once it is true, the files that are left fail.
  std::function<bool()> is_cancelled;

  // Make an environment map of each input, or of six faces, as `lintex envmap` does. `output` is a folder.
  bool envmap = false;
};

// A file that fails is reported, and the rest are still done. Throws UsageError, before anything is written,
// if the job or a rules file cannot be understood. In an output folder, only what changed is redone.
LINTEX_API Report Convert(const Job& job);

// Reports what Convert would do, and writes nothing. The job needs no output.
LINTEX_API Report Inspect(const Job& job);

}  // namespace lintex
