// Converting one texture in memory, for editors and engines. No file is written, and none is read but those
// of TextureOptions::ocio. EXR, TIFF, WebP and the rare formats start a reader program.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "lintex/convert.h"

namespace lintex {

// The bytes of an image file. The name counts toward the role, as a file's does.
struct NamedImage {
  std::string name;  // In UTF-8, with its extension.
  std::span<const std::uint8_t> bytes;
};

struct CookJob {
  // One image, or the faces or layers in order. Names that come sorted are put in the order that they tell,
  // as a Job's are. An option that names a file, such as `roughness_from`, names one of these instead.
  std::vector<NamedImage> images;
  TextureOptions options;

  // As in Job.
  bool cubemap = false;
  bool array = false;
  bool volume = false;
  Limits limits;
  int threads = 0;
  Simd simd = Simd::kAuto;
};

struct CookedTexture {
  std::vector<std::uint8_t> bytes;  // The file that Convert would write.
  FileReport report;
};

// Throws UsageError if the job cannot be understood, and Error if the texture cannot be made. May be called
// from several threads.
LINTEX_API CookedTexture Cook(const CookJob& job);

}  // namespace lintex
