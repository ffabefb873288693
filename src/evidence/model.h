// The images that a model or material file refers to or holds.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "evidence/material.h"
#include "lintex/report.h"
#include "os/buffer.h"
#include "os/folders.h"

namespace lintex {

struct ReferencedImage {
  std::filesystem::path path;  // Of an existing file, spelled as on disk. It may lie anywhere.
  std::vector<ImageUse> uses;
};

struct EmbeddedImage {
  // A safe file name with an extension and no folder. Its stem is unique in the model, in any letter case.
  std::string name;
  std::vector<ImageUse> uses;
  // The file that holds the bytes: the model itself, or a buffer, which may lie anywhere. Only Read opens it.
  std::filesystem::path file;
  EmbeddedRange range;

  // Reads the image file's bytes, so that a Model stays small. Throws the cause.
  Buffer Read() const;
};

struct Model {
  std::filesystem::path path;
  std::vector<ReferencedImage> referenced;  // Each file once.
  std::vector<EmbeddedImage> embedded;
  // Each group is the files of one glTF texture in several formats, such as a WebP and its PNG fallback, with
  // the best source first: lossless before lossy before block-compressed.
  std::vector<std::vector<std::filesystem::path>> alternatives;
  std::vector<std::filesystem::path> included;  // The other files that were read as part of it.
  std::vector<Finding> findings;                // About images that are missing, guessed or not local.
};

// Whether a reader of MaterialKind::kModel takes it; in lower case, with the dot.
bool IsModelExtension(std::string_view extension);

// Throws the cause if the file cannot be read or understood.
Model ReadModel(const std::filesystem::path& path);
// The same, for many models: they share the listings that a search for a missing image takes.
Model ReadModel(const std::filesystem::path& path, FolderCache& folders);

}  // namespace lintex
