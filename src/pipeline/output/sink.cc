#include "pipeline/output/sink.h"

#include "codecs/ktx.h"
#include "pipeline/recipe/web.h"

namespace lintex {

LaidOutFile::LaidOutFile(ByteSink& sink, const TextureInfo& info, const FileStyle& style)
    : sink_(sink), info_(info), layout_(LayOutFile(info, style)) {
  sink.Reserve(layout_.size);
  sink.WriteAt(0, layout_.header);
}

void LaidOutFile::Write(int level, uint64_t offset, ByteView bytes) {
  const size_t picture_bytes = info_.PictureBytes(level);
  ++writers_;
  sink_.WriteAt(layout_.offsets[level][offset / picture_bytes] + offset % picture_bytes, bytes);
  --writers_;
}

void WriteTexture(const Texture& texture, const FileStyle& style, ByteSink& sink) {
  if (!IsLaidOut(style)) return sink.WriteWhole(EncodeFile(texture, style));
  LaidOutFile file(sink, texture.info, style);
  for (int level = 0; level < texture.info.levels; ++level) {
    const ByteView bytes = texture.levels[level].view();
    const size_t picture = texture.info.PictureBytes(level);
    for (size_t at = 0; at < bytes.size(); at += picture) file.Write(level, at, bytes.subspan(at, picture));
  }
}

Bytes TextureToBytes(const Texture& texture, const FileStyle& style) {
  MemorySink sink;
  WriteTexture(texture, style, sink);
  return sink.Take();
}

void CheckWritable(const TextureInfo& info, const FileStyle& style) {
  if (style.container == Container::kKtx) return CheckFitsKtx(info);
  if (style.container == Container::kKtx2 || style.container == Container::kDds) {
    LayOutFile(info, style);
    return;
  }
  if (HasFidelity(style.container)) return CheckSizeFits(info, style.container);
  // The encoder itself is asked, with one row and then one column, so that its rules stand in one place.
  for (const Shape& shape : {Shape{info.shape.width, 1}, Shape{1, info.shape.height}}) {
    TextureInfo strip = info;
    strip.shape = shape;
    strip.levels = 1;
    Texture texture(strip);
    std::fill_n(texture.levels[0].data(), texture.levels[0].size(), 0);
    EncodeFile(texture, style);
  }
}

}  // namespace lintex
