// What happened to each file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "lintex/types.h"

namespace lintex {

enum class Severity { kNote, kWarning, kError };

// Something that the owner of a file should know.
struct Finding {
  std::string code;  // Stable across releases, such as "color-tag-on-data".
  Severity level = Severity::kNote;
  std::string message;
  std::uint64_t count = 0;  // Of texels or values; 0 where nothing is counted.
  std::string fix;          // Empty where there is none.

  // Findings of one code and cause are told once for a whole run. The cause follows their number, as in "412
  // files ending in _s were taken as data". Where it is empty, the code alone is the cause.
  std::string cause;
  std::string group_fix;  // What settles all of them at once. Empty where `fix` does.
};

enum class Status { kConverted, kUnchanged, kFailed, kInspected };

// kLow is a guess.
enum class Confidence { kHigh, kLow };

// What a source that is a cooked texture holds: a DDS or KTX2 file, or one with mips.
struct StoredTexture {
  std::string format;                // As graphics APIs name it, "BC5_UNORM"; or for EXR and TIFF, "f16".
  std::optional<Transfer> transfer;  // Empty where the file names none.
  int width = 0;
  int height = 0;
  int depth = 1;
  int levels = 1;
  int faces = 1;
  int layers = 1;
};

// What a glTF model takes, in bytes, before and after its textures were converted.
struct ModelSizes {
  std::uint64_t download_before = 0;  // The model with its buffers and images.
  std::uint64_t download_after = 0;
  std::uint64_t gpu_before = 0;  // The textures that were converted, with their mips.
  std::uint64_t gpu_after = 0;
};

// What was found of one part of a texture's usage.
struct UsagePart {
  std::string value;  // A word, as in the JSON report.
  Confidence confidence = Confidence::kHigh;
  std::string reason;
};

// Fields that were not reached before a failure are empty or zero.
struct FileReport {
  std::filesystem::path input;
  std::filesystem::path output;
  Status status = Status::kFailed;
  std::optional<Role> role;
  Confidence confidence = Confidence::kLow;
  std::string reason;
  std::optional<Transfer> input_transfer;
  std::optional<Transfer> output_transfer;
  std::optional<Format> format;
  int width = 0;  // Of the output's level 0.
  int height = 0;
  int levels = 0;
  // Of level 0 in a block format: in dB, and for a normal map also in degrees.
  std::optional<double> psnr;
  std::optional<double> mean_angle;
  std::vector<Finding> findings;
  std::string error;
  std::optional<StoredTexture> stored;
  std::string ocio_space;           // The space that the source was read in, if a config defines it.
  std::optional<ModelSizes> model;  // Set for a model that is written.

  // Each of these four is empty where the usage is the plain one.
  std::optional<UsagePart> alpha;
  std::optional<UsagePart> sampling;
  std::optional<NormalLayout> normal_layout;
  std::vector<std::string> channels;  // What red, green, blue and alpha hold.

  // Of the output's files, or of a texture inside its model. 0 where nothing is written.
  std::uint64_t bytes = 0;
  // Of all levels, faces and layers once they are loaded. A model has the sum of its textures.
  std::uint64_t gpu_bytes = 0;
  // Of a lossy output, in dB, over what can be seen of it: the figure that TextureOptions::min_psnr is held
  // to.
  std::optional<double> visible_psnr;
  std::string target;  // Of the rules file. Empty in a job without targets.
};

// What Job::cache did for a run. The reports of the files are the same with it and without.
struct CacheUse {
  std::uint64_t hits = 0;    // The textures that were taken from it,
  std::uint64_t misses = 0;  // and those that had to be made.
  std::string problem;       // If set, why it could not be written to.
};

struct Report {
  std::vector<FileReport> files;
  std::optional<CacheUse> cache;
};

}  // namespace lintex
