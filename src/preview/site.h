// A preview as a folder: index.html, and a script for each blob, which a page may load even from file://.
#pragma once

#include <mutex>
#include <set>
#include <string>

#include "base/text.h"

namespace lintex::preview {

inline constexpr std::string_view kSitePage = "index.html";
inline constexpr std::string_view kSitePictures = "lintex-pictures";

// It replaces and removes only files whose content shows that a preview wrote them.
class Site {
 public:
  // Throws UsageError if the folder has a page of somebody else's.
  explicit Site(fs::path folder);

  // A KeepBlob. An earlier page keeps working until Finish.
  std::string Keep(ByteView blob);

  // Writes the page, and removes the blobs that it does not use.
  void Finish(std::string_view page);

 private:
  void CheckPage() const;

  fs::path folder_;
  std::mutex mutex_;
  std::set<std::string> kept_;
};

}  // namespace lintex::preview
