#include "pipeline/output/compressing_sink.h"

#include "blocks/encoders.h"

namespace lintex {

void CompressingSink::Write(int level, uint64_t offset, ByteView bytes) {
  for (size_t done = 0; done < bytes.size();) done += WriteToStrip(level, offset + done, bytes.subspan(done));
}

size_t CompressingSink::WriteToStrip(int level, uint64_t offset, ByteView bytes) {
  const Shape shape = plain_.shape.AtLevel(level);
  const int block_height = InfoOf(stored_.format).block_height;
  const int strip_rows = blocks::StripRows(settings_, shape.width);
  const uint64_t picture = offset / plain_.PictureBytes(level);
  const uint64_t in_picture = offset % plain_.PictureBytes(level);
  const int top = static_cast<int>(in_picture / plain_.RowBytes(level)) / strip_rows * strip_rows;
  const Place place = {level,
                       picture * stored_.PictureBytes(level) + top / block_height * stored_.RowBytes(level)};

  std::unique_lock lock(mutex_);
  Strip& strip = strips_[place];
  if (strip.texels.levels.empty()) {
    TextureInfo info = plain_;
    info.shape = {shape.width, std::min(strip_rows, shape.height - top)};
    info.levels = 1;
    strip.texels = Texture(info);
  }
  Buffer& texels = strip.texels.levels[0];
  lock.unlock();
  const size_t at = in_picture - top * plain_.RowBytes(level);
  const size_t count = std::min(bytes.size(), texels.size() - at);
  std::copy_n(bytes.data(), count, texels.data() + at);
  lock.lock();
  strip.filled += count;
  if (strip.filled < texels.size()) return count;
  const auto whole = strips_.extract(place);
  lock.unlock();

  const CompressResult result = Compress(whole.mapped().texels, settings_);
  blocks_.Write(level, place.second, result.texture.levels[0].view());
  lock.lock();
  if (level == 0) errors_[place.second] = result.error;
  return count;
}

CompressResult CompressingSink::Result() const {
  CompressResult result;
  for (const auto& [offset, error] : errors_) result.error.Add(error);
  SummarizeError(stored_, result);
  return result;
}

}  // namespace lintex
