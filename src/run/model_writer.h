// Writing glTF models with their converted textures, and only again when something changed.
#pragma once

#include "gltf/rewrite.h"
#include "plan/plan.h"
#include "store/protection.h"
#include "store/state.h"

namespace lintex {

// Serves one thread.
class ModelWriter {
 public:
  // `state` is that of the output folder. Where the output is a file it is null, and `textures` has the KTX2
  // file of each task by the time that a model is written.
  ModelWriter(const Job& job, const Plan& plan, const SourceProtection& protection, State* state,
              std::span<const Bytes> textures = {});

  void Write(const ModelTask& task, FileReport& report);

 private:
  bool Reuse(const ModelTask& task, const Record& now, FileReport& report);
  std::vector<fs::path> InputsOf(const ModelTask& task) const;
  gltf::Rewritten Rewrite(const ModelTask& task, ModelSizes& sizes) const;
  void Claim(const ModelTask& task, const fs::path& output);
  void CheckOutputs(const ModelTask& task, const gltf::Rewritten& made);

  const Job& job_;
  const Plan& plan_;
  const SourceProtection& protection_;
  State* state_;
  std::span<const Bytes> textures_;
  std::multimap<std::string, const Record*> outputs_;  // That the state has, by the model that they are of.
  std::map<std::string, fs::path> claims_;             // What each output of the job is made from.
  FolderCache folders_;
};

}  // namespace lintex
