// The page reads all pictures from blobs, which it loads by name when it needs them.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "base/bytes.h"

namespace lintex::preview {

// Keeps a blob, and returns its name. Any thread may call it.
using KeepBlob = std::function<std::string(ByteView)>;

// 32 hexadecimal digits, which follow from its content.
std::string NameOfBlob(ByteView blob);
std::string ToBase64(ByteView bytes);
Bytes ToZlib(Bytes plain);

// Some bytes of one texture's blobs.
struct BlobPart {
  size_t blob = 0;  // 0 is the texture's main blob, and 1 the first of the further ones.
  size_t offset = 0;
  size_t size = 0;
};

// Lays the parts of one texture into blobs. Equal parts are kept once.
class BlobWriter {
 public:
  explicit BlobWriter(const KeepBlob& keep) : keep_(keep) {}

  // For what is needed as soon as the texture is shown.
  BlobPart AddToMain(ByteView bytes);
  BlobPart AddOnDemand(ByteView bytes);

  // The names of the further blobs. Nothing is added after this.
  std::vector<std::string> KeepFurther();
  // The main blob holds its parts, the description as a zlib stream, and the 32-bit offset of that.
  std::string KeepMain(std::string_view description);

 private:
  void KeepOpen();

  const KeepBlob& keep_;
  Bytes main_;
  Bytes open_;  // The further blob that is being filled.
  std::vector<std::string> further_;
  std::map<std::string, BlobPart> known_;
};

}  // namespace lintex::preview
