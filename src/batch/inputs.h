// Finding the images that a job's inputs stand for.
#pragma once

#include <string>
#include <vector>

#include "base/text.h"
#include "batch/digest.h"
#include "lintex/convert.h"
#include "materials/model.h"

namespace lintex {

// An image file, or an image inside a model.
struct Source {
  fs::path path;
  const EmbeddedImage* embedded = nullptr;
  Digest* digest = nullptr;  // If set, Read leaves there the digest of what it returns.

  // What reports call it and rules match: for an embedded image, its name in a folder named after the model.
  fs::path Name() const;
  std::vector<fs::path> Files() const;  // That its bytes depend on.
  Buffer Read() const;
};

struct Input {
  Source source;
  fs::path place;  // Below the output folder, with the source's extension. It never leads out of it.
  // Where it lies below the output folder, if a search of that folder found it; else empty.
  fs::path found_in_output;
};

struct Inputs {
  std::vector<Model> models;  // Sources point into these.
  std::vector<Input> images;  // In the order given; a folder's are sorted, with numbers by value.
  // Inputs that are no texture but have something to report: an unreadable folder, a model with a warning.
  std::vector<FileReport> others;
  std::vector<fs::path> searched;  // The folders and models that were searched for images.
};

Inputs FindInputs(const Job& job);

// One path on each line of a text file; blank lines are passed over.
std::vector<fs::path> ParseFileList(ByteView bytes);

}  // namespace lintex
