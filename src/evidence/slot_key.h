// What the key of a texture slot means, for keys that no specification defines.
#pragma once

#include <optional>
#include <string_view>

#include "usage/image_use.h"

namespace lintex {

struct SlotKey {
  std::optional<SlotKind> kind;
  bool says_texture = false;    // It holds a word such as "map", "tex" or "sampler".
  bool is_all_known = false;    // It holds no other words than those of slots, so it is no name of a thing.
  bool is_also_a_noun = false;  // Like a bare "metal" or "mask", it could well name a picture of one.
};

// Reads keys however they are spelled: "_BumpMap", "normTex", "$basetexture2", "roughness.textureMap".
SlotKey ReadSlotKey(std::string_view key);

// A use under this key. It has `roughness` set if the key says so.
ImageUse UseUnderKey(std::string_view key, SlotKind kind, UseStrength strength = UseStrength::kSlot);

}  // namespace lintex
