// Finding the images that a job's inputs stand for.
#pragma once

#include <string>
#include <vector>

#include "base/text.h"
#include "lintex/convert.h"
#include "roles/model.h"

namespace lintex {

// An image file, or an image inside a model.
struct Source {
  fs::path path;
  const EmbeddedImage* embedded = nullptr;

  // What reports call it and rules match: for an embedded image, its name in a folder named after the model.
  fs::path Name() const;
  Buffer Read() const;
};

struct Input {
  Source source;
  fs::path place;  // Below the output folder, with the source's extension. It never leads out of it.
};

struct Inputs {
  std::vector<Model> models;  // Sources point into these.
  std::vector<Input> images;  // In the order given; a folder's are sorted, with numbers by value.
  // Inputs that are no texture but have something to report: an unreadable folder, a model with a warning.
  std::vector<FileReport> others;
};

Inputs FindInputs(const Job& job);

// One path on each line of a text file; blank lines are passed over.
std::vector<fs::path> ParseFileList(ByteView bytes);

}  // namespace lintex
