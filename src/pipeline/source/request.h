// What the pipeline is asked to make: named sources in memory, and options. No paths.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "codecs/helper.h"
#include "lintex/options.h"
#include "usage/usage.h"

namespace lintex {

// What an input is to its texture.
enum class InputSlot {
  kPicture,    // The image itself, or one of its faces or layers.
  kNormals,    // The normal map of --roughness-from.
  kReference,  // The file of --like.
  kTile,       // Another tile of the picture's UDIM set. See FurtherTiles.
};

// The options that name a further input. Their paths may hold the placeholders of PairedPath.
struct InputOption {
  InputSlot slot;
  std::optional<std::filesystem::path> TextureOptions::*path;
};
inline constexpr InputOption kInputOptions[] = {{InputSlot::kNormals, &TextureOptions::roughness_from},
                                                {InputSlot::kReference, &TextureOptions::like}};

// One channel of a pack.
struct PackedChannel {
  // Its position among the request's inputs. Without one, the channel is `constant`.
  std::optional<size_t> input;
  Channel channel = Channel::kRed;
  float constant = 0;
};

// How a texture is made of its pictures.
struct OnePicture {};

struct PackedChannels {
  std::vector<PackedChannel> channels;  // Red, green, blue and perhaps alpha.
};

struct JoinedPictures {
  // A cube is made of six faces, or of one panorama, cross or strip.
  enum class Kind { kCube, kArray, kCubeArray, kVolume };

  Kind kind = Kind::kCube;
  std::vector<Finding> findings;  // About how the pictures were put in order.

  bool has_faces() const { return kind == Kind::kCube || kind == Kind::kCubeArray; }
  bool has_layers() const { return kind == Kind::kArray || kind == Kind::kCubeArray; }
};

using Assembly = std::variant<OnePicture, PackedChannels, JoinedPictures>;

// The bytes of an image file, owned or borrowed, or an image that is decoded already.
using InputData = std::variant<Buffer, ByteView, SourceImage>;

// Keeps what an input was decoded to, for the other requests that take it. They run one after another.
struct KeptImages {
  std::optional<SourceImage> first_level;
  std::optional<SourceImage> all_levels;
};

struct CookInput {
  InputSlot slot = InputSlot::kPicture;
  std::string name;  // For messages. Its extension tells a file format that has no signature.
  // Called only if the input is needed, so the caller learns what was really read.
  std::function<InputData()> load;
  Evidence context;
  std::shared_ptr<KeptImages> kept;  // If set, `load` always gives the same bytes.
};

struct CookRequest {
  std::vector<CookInput> inputs;  // The first is a picture, and names the texture.
  Assembly assembly;
  TextureOptions options;
  Limits limits;
  Simd simd = Simd::kAuto;
  bool is_alone = true;  // No other texture keeps the threads busy meanwhile.
  const Helper* helper = nullptr;
  bool is_in_gltf = false;         // A glTF model takes the texture.
  bool has_other_readers = false;  // Else what that model does not read may be dropped.
};

}  // namespace lintex
