// The one guard against writing over an input. Every command asks it before it writes or removes a file.
#pragma once

#include <filesystem>
#include <map>

#include "os/file.h"

namespace lintex::os {

// It goes by a file's identity, since links, ".." and letter case give one file many names.
class OverwriteGuard {
 public:
  // A file that does not exist is passed over.
  void Protect(const std::filesystem::path& file);
  // The file that it is redirected from, if any.
  void ProtectStandardInput();

  bool Protects(const std::filesystem::path& path) const;

  // Both throw, naming `path` and the input, if it is protected.
  void Check(const std::filesystem::path& path) const;
  void Write(const std::filesystem::path& path, ByteView bytes) const;

 private:
  std::map<FileId, std::filesystem::path::string_type> inputs_;
};

}  // namespace lintex::os
