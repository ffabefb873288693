// A glTF model with its textures in KTX2, under KHR_texture_basisu. Bytes in and bytes out: it opens no file.
// Nothing but a buffer changes its index, so what extensions that we do not know refer to stays in its place.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/bytes.h"

namespace lintex::gltf {

struct Survey {
  std::vector<std::string> image_uris;   // Empty for an image that the model holds, or one of its buffers.
  std::set<size_t> convertible;          // The images that a texture could have in KTX2.
  std::vector<std::string> buffer_uris;  // Those that are no data URIs.
  std::vector<std::string> other_uris;   // Of the local files that extensions name.
};

// Of a GLB, `file` needs to hold only the first chunk.
Survey SurveyModel(ByteView file);

struct NewImage {
  ByteView ktx2;
  std::string path;  // If it is a file already: the way there from the new model.
};

struct RewriteRequest {
  ByteView file;
  std::map<size_t, NewImage> images;  // By the index of the image that each was made from.
  bool keep_fallback = false;
  bool is_glb = true;
  std::string stem;  // Of the new model's name, with which those of its side files start.
  // The bytes of a local file that the model names, which must last as long as the call of Rewrite.
  std::function<ByteView(const std::string& uri)> load;
};

struct Rewritten {
  Bytes model;
  std::map<std::string, Bytes> side_files;  // By name. A GLB has none.
  std::set<std::string> linked;             // The paths of NewImages that it refers to.
};

// Throws if the model is not valid, or if a new image is not what the extension allows.
Rewritten Rewrite(const RewriteRequest& request);

// Whether Rewrite made this file, and whether a file that it made has this side file.
bool IsRewritten(ByteView file);
bool HasSideFile(ByteView file, const std::string& name);

}  // namespace lintex::gltf
