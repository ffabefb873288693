// The node that writes a glTF model around its converted textures.
#pragma once

#include <map>

#include "engines/engine.h"
#include "gltf/images.h"
#include "plan/node.h"

namespace lintex {

// A finding for each of the types that a model requires, and that the engine does not import.
std::vector<Finding> JudgeRequiredTypes(std::span<const gltf::ImageType* const> types,
                                        const EngineInfo& engine, Severity level);

// Its first input is the model, and the others are its buffers and images.
struct ModelNode : Node {
  // What the slots of a model take an image's values for.
  enum class Reading { kColor, kData, kAlphaOnly };
  struct NewImage {
    size_t texture;  // Its position in `waits_for`.
    Reading reading;
  };

  std::map<size_t, NewImage> images;           // For each image that is converted, by its index.
  std::map<std::string, size_t> input_of_uri;  // Its position in `inputs`.
  std::string side_stem;                       // As in gltf::RewriteRequest.
  bool keeps_fallback = false;
  uint64_t source_bytes = 0;  // Of all its inputs.

  std::string Settings(const Plan& plan) const override;
  std::vector<fs::path> SettingsFiles(const Plan& plan) const override;
  uint64_t Footprint(const Limits& limits) const override;
  void Make(const Job& job, const Plan& plan, NodeIo& io, FileReport& report) const override;
  void Inspect(const Job& job, const Plan& plan, FileReport& report) const override;
};

}  // namespace lintex
