// The words that file names use for what a texture is.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "lintex/types.h"

namespace lintex {

enum class Meaning {
  kNone,
  kColor,
  kNormal,
  kData,
  kOpacity,      // Data on its own; after a color word, that map's alpha.
  kTable,        // Data that may look like anything: lookup tables, flow maps.
  kBump,         // Heights or normals.
  kColorIfHued,  // Such as specular: color if it has chroma, else data.
  kLeft,         // Shows that a sibling's _R is no roughness.
  kState,        // Such as "hover": shows that a sibling's "normal" is no normal map.
};

struct Term {
  Meaning meaning = Meaning::kNone;
  // A firm term means nothing else ("albedo"). The others are also plain words ("metal") or single letters.
  bool firm = false;
  // Of kColor: a map that comes beside the base color, as a glow map does.
  bool is_extra = false;

  bool IsBaseColor() const { return meaning == Meaning::kColor && !is_extra; }
  bool NamesRole() const {
    return meaning != Meaning::kNone && meaning != Meaning::kLeft && meaning != Meaning::kState;
  }
};

// `word` is in lower case and has no separators.
Term LookUpTerm(std::string_view word, Naming naming);

// As "base" and "color" do.
bool FormOneTerm(std::string_view first, std::string_view second);

// The firm term that `word` ends in, as "brickdiffuse" does; empty if there is none.
std::string_view GluedTerm(std::string_view word);

// Words for several maps in one image: "orm", "mrao", "metallicroughness".
bool IsPackedWord(std::string_view word);

// Role words that name a thing as often as a map: "lamp_base", "rusty_metal", "robot_arm".
bool IsThingWord(std::string_view word);

bool NamesOcclusionOrHeight(std::string_view word);

bool IsNoiseWord(std::string_view word);

// Names of folders that hold pictures and no other maps: "icons", "particles".
bool NamesPictureFolder(std::string_view word);

// Whether the word, or its singular, is in a list that is parted by spaces.
bool IsAmong(std::string_view word, std::string_view list);
bool AnyIsAmong(std::span<const std::string> words, std::string_view list);

// Words that follow the role without changing it: "map", "4k", "lod", "srgb".
bool IsFiller(std::string_view word);

}  // namespace lintex
