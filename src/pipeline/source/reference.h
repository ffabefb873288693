// What the file of --like tells about a source, before any recipe: that it is a cube, and where its normals
// go.
#pragma once

#include <optional>

#include "pipeline/source/identified.h"
#include "pipeline/source/request.h"

namespace lintex {

// The file of --like, decoded when it is first asked for.
class Reference {
 public:
  explicit Reference(const CookRequest& request) : request_(request) {}

  // With the mips that tell of its alpha. Null if no role is stored like it, or if it cannot be read, which
  // is an error only once the texture's own role asks for it.
  const SourceImage* Get() const;

 private:
  const CookRequest& request_;
  mutable bool is_tried_ = false;
  mutable std::optional<SourceImage> image_;
};

// Whether a flat picture holds the faces of a cube that is to replace `like`. A strip always does.
// Crosses and panoramas have the proportions of ordinary pictures, so their faces must also have the
// reference's size.
bool IsSheetFor(const Shape& picture, const Reference& like, const TextureOptions& options);

// Moves a normal map's vectors to the channels in which the game will read them: those of `like`, the
// file of --like, or else those that the source's own file has.
void ArrangeNormalsLike(const Reference& like, Identified& texture, const CookRequest& request);

}  // namespace lintex
