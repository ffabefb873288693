// The HTML of a preview. It holds the entries as JSON, and the script of page/ builds all that is seen.
#pragma once

#include <filesystem>
#include <map>
#include <span>

#include "image/shape.h"
#include "lintex/options.h"
#include "lintex/report.h"
#include "preview/pictures.h"

namespace lintex::preview {

// Every page starts so, which tells it from a user's file.
inline constexpr std::string_view kPageStart = "<!DOCTYPE html>\n<!-- Written by lintex preview. -->\n";

// What the page says of a texture beside its report. Whatever was not reached before a failure is empty.
struct EntryFacts {
  std::string output_name;
  bool is_named_by_output = false;  // As a pack is, whose first file may have an entry of its own.
  Preset preset = Preset::kNone;
  std::optional<Shape> source_shape;
  std::optional<Shape> result_shape;
  bool is_resampled = false;  // Padding alone is not.
  bool is_padded = false;
  std::map<std::filesystem::path, uint64_t> source_bytes;
  uint64_t result_bytes = 0;
  PackedPictures pictures;
};

using Blobs = std::map<std::string, Bytes>;  // By name.

// `facts` has an entry for each of the report's files, but for the last ones that tell of a missed budget.
// They are named by their path below `folder`, which is absolute. Without `blobs`, the page loads them from a
// Site.
std::string RenderPage(const Report& report, std::span<const EntryFacts> facts,
                       const std::filesystem::path& folder, const Blobs* blobs);

}  // namespace lintex::preview
