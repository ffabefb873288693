// Models that an earlier run wrote, and that this one leaves as they are: it failed on them, or writes none.
// They still need their files.
#pragma once

#include <map>

#include "state/state.h"

namespace lintex {

class LeftModels {
 public:
  explicit LeftModels(const State& state) : state_(state) {}

  struct Fault {
    std::string image;  // Its name below the output folder.
    std::string cause;
  };
  // Notes the files that the model refers to. Returns the images among them that it can no longer load.
  std::vector<Fault> Add(const Record& model);

  // The name of a model that refers to this output, or "".
  std::string UserOf(const std::string& output_name) const;

 private:
  const std::string& CauseOfFault(const std::string& image);

  const State& state_;
  std::map<std::string, std::string> users_;
  std::map<std::string, std::string> causes_;  // Empty for a sound image.
};

}  // namespace lintex
