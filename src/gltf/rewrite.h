// A glTF model with new images in its textures. Bytes in and bytes out: it opens no file.
// Nothing but a buffer changes its index, so what extensions that we do not know refer to stays in its place.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/text.h"
#include "gltf/images.h"
#include "gltf/pieces.h"

namespace lintex::gltf {

// By its extension.
bool IsModelFile(const fs::path& path);

struct Survey {
  std::vector<std::string> image_uris;   // Empty for an image that the model holds, or one of its buffers.
  std::set<size_t> convertible;          // The images that a texture could have anew.
  std::vector<std::string> buffer_uris;  // Those that are no data URIs.
  std::vector<std::string> other_uris;   // Of the local files that extensions name.
  bool has_buffers = false;
  std::vector<const ImageType*> required_types;  // Those whose extension it requires.
};

// Of a GLB, `file` needs to hold only the first chunk.
Survey SurveyModel(ByteView file);

struct NewImage {
  ByteView bytes;    // They must pass CheckImage.
  std::string path;  // If it is a file already: the way there from the new model.
};

struct RewriteRequest {
  ByteView file;
  std::map<size_t, NewImage> images;  // By the index of the image that each was made from.
  bool keep_fallback = false;
  bool is_glb = true;
  std::string stem;  // The side files are STEM.bin, and STEM.N.png and the like for image N.
  // The bytes of a local file that the model names, which must last as long as the result.
  std::function<ByteView(const std::string& uri)> load;
};

struct Rewritten {
  Pieces model;
  std::map<std::string, Pieces> side_files;  // By name. A GLB has none.
  std::set<std::string> linked;              // The paths of NewImages that it refers to.
  std::map<size_t, Bytes> data_uris;         // The buffers that were decoded, into which the pieces point.
  std::vector<const ImageType*> required_types;  // As in Survey.
};

// Throws if the model is not valid.
Rewritten Rewrite(const RewriteRequest& request);

// Whether Rewrite made this file.
bool IsRewritten(ByteView file);

// Whether a model that Rewrite made names such a side file.
bool HasSideFile(ByteView model, const std::string& name, uint64_t size);

}  // namespace lintex::gltf
