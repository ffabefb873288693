// What the core cannot do by itself, since it takes large libraries or the disk: reading EXR, TIFF, WebP and
// the rarer formats, writing WebP, and OpenColorIO. The caller may hand in a Helper; helper/reader_programs.h
// has lintex's own.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "codecs/fidelity.h"
#include "image/file_type.h"
#include "image/source_image.h"

namespace lintex {

// Between two spaces of a config, by their names, aliases or roles.
struct OcioConversion {
  std::filesystem::path config;
  std::string from;
  std::string to;

  friend bool operator==(const OcioConversion&, const OcioConversion&) = default;
};

struct OcioSpace {
  std::string name;
  std::vector<std::string> other_names;  // Its aliases and roles.
  bool is_data = false;  // Its values are no colors, so no conversion from or to it changes them.
};

struct WebpSettings {
  int width = 0;
  int height = 0;
  int channels = 4;  // Or 3, each of 8 bits.
  Fidelity fidelity = Fidelity::kLossless;
  Quality effort = Quality::kDefault;
};

struct DecodeOptions;

// All members may be called from several threads. They throw the cause, without the file's name.
class Helper {
 public:
  virtual ~Helper() = default;

  virtual SourceImage Decode(FileType type, ByteView bytes, const DecodeOptions& options) const = 0;
  // A file with no metadata, from rows with no gaps.
  virtual Buffer EncodeWebp(const WebpSettings& settings, ByteView texels) const = 0;

  // The inactive ones too, after the others.
  virtual std::vector<OcioSpace> ListOcioSpaces(const std::filesystem::path& config) const = 0;
  // The LUT files that the config's transforms read, each once and as an absolute path. Missing ones are left
  // out.
  virtual std::vector<std::filesystem::path> ListOcioFiles(const std::filesystem::path& config) const = 0;
  // The space that the config's file rules give a file. Empty if only the default rule matches.
  virtual std::string OcioSpaceOfFile(const std::filesystem::path& config,
                                      const std::filesystem::path& file) const = 0;
  // To f32 RGB, with the alpha, if there is one, as it was.
  virtual Image ConvertWithOcio(const Image& image, const OcioConversion& conversion) const = 0;
};

// Throws if none was handed in. `need` is what it is for, such as "OpenColorIO".
inline const Helper& Required(const Helper* helper, std::string_view need) {
  if (helper == nullptr) Fail("{} needs a reader program, and none may be started here", need);
  return *helper;
}

}  // namespace lintex
