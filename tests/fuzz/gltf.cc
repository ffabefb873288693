// Rewrites a model with one small texture in place of every image. What comes out must be a model again.
#include "codecs/ktx2.h"
#include "fuzz/targets.h"
#include "gltf/rewrite.h"

namespace lintex::test {

void FuzzGltf(ByteView bytes) {
  static const Bytes ktx2 = [] {
    Texture texture({.format = Format::kUastc, .shape = {4, 4}});
    std::fill_n(texture.levels[0].data(), texture.levels[0].size(), 0);
    return EncodeKtx2Zstd(texture);
  }();
  for (const int variant : {0, 1, 2}) {
    gltf::RewriteRequest request = {bytes,        {},    variant == 1,
                                    variant != 2, "new", [](const std::string&) { return ByteView(ktx2); }};
    gltf::Rewritten made;
    try {
      for (const size_t image : gltf::SurveyModel(request.file).convertible) request.images[image] = {ktx2};
      made = gltf::Rewrite(request);
    } catch (const Error&) {
      continue;
    }
    gltf::SurveyModel(made.model.Join());
  }
}

}  // namespace lintex::test
