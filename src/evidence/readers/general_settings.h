// What the statements around an image's name, in a material of no known format, say of its alpha and sampler.
#pragma once

#include "evidence/key_tree.h"
#include "usage/image_use.h"

namespace lintex {

class GeneralSettings {
 public:
  explicit GeneralSettings(const KeyTree& tree);

  // `statement` names the image.
  void ApplyTo(const KeyTree::Node& statement, ImageUse& use) const;

 private:
  std::optional<AlphaContent> alpha_of_actor_;
};

}  // namespace lintex
