// All that the viewer shows of one texture, packed for the page. page/types.d.ts describes the result.
#pragma once

#include "preview/blobs.h"
#include "preview/side.h"

namespace lintex::preview {

// How much of each texture a page holds.
struct Allowance {
  bool holds_all = false;  // Every picture whole and without loss, loaded on demand.
  int reduced_side = 0;
  // A picture is held whole if it has no more texels than a square of this side, or packs into a few bytes
  // for each of those.
  int whole_side = 0;
  // The worst places, of which there are lossless patches.
  int place_side = 0;
  int places = 0;
  int places_in_mips = 0;
};
Allowance AllowanceInFolder();
// So that the file stays small, each texture gets less the more there are.
Allowance AllowanceInOneFile(size_t textures);

struct PackedPictures {
  std::string blob;            // The name of the texture's main blob.
  std::optional<double> psnr;  // Of the result's level 0 against the whole source.
};

// `result` and `made` are null if the texture could not be made.
PackedPictures PackPictures(const Side& source, const Side* result, const Recipe* made,
                            const Allowance& allowance, const KeepBlob& keep, Simd simd);

}  // namespace lintex::preview
