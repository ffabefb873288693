#include "pipeline/edits/channels.h"

#include <algorithm>

#include "pipeline/edits/image_rows.h"
#include "pipeline/mips/plane_rows.h"

namespace lintex {
namespace {

// The rows of one thread.
class RowComposer {
 public:
  RowComposer(std::span<const ChannelFeed> feeds, const Composition& how, const kernels::RowKernels& kernels)
      : feeds_(feeds),
        how_(how),
        kernels_(kernels),
        width_(static_cast<size_t>(how.width)),
        rows_(how.width, 4, 2) {}

  void Write(int from_y, uint8_t* texels) {
    const PlaneRow unpacked = rows_[0];
    const PlaneRow result = rows_[1];
    const Image* held = nullptr;
    for (int c = 0; c < std::ssize(feeds_); ++c) {
      const ChannelFeed& feed = feeds_[c];
      const bool is_missing_alpha =
          feed.image != nullptr && feed.channel == Channel::kAlpha && !feed.image->layout().has_alpha();
      if (feed.image == nullptr || is_missing_alpha) {
        std::fill_n(result[c], width_, feed.offset + feed.scale * (is_missing_alpha ? 1 : feed.constant));
        continue;
      }
      const PixelLayout layout = feed.image->layout();
      if (std::exchange(held, feed.image) != feed.image)
        kernels_.unpack(feed.image->Row(from_y), layout, nullptr, unpacked.First(layout.channels), width_);
      const int plane = feed.channel == Channel::kAlpha ? layout.channels - 1
                        : layout.channels < 3           ? 0
                                                        : static_cast<int>(feed.channel);
      if (how_.flip_x) {
        std::reverse_copy(unpacked[plane], unpacked[plane] + width_, result[c]);
      } else {
        std::copy_n(unpacked[plane], width_, result[c]);
      }
      if (feed.scale != 1 || feed.offset != 0)
        kernels_.scale_and_add(result[c], feed.scale, feed.offset, result[c], width_);
    }
    StoreRow(kernels_, Const(result.First(4)), {how_.type, static_cast<int>(feeds_.size())}, texels, width_);
  }

 private:
  std::span<const ChannelFeed> feeds_;
  const Composition& how_;
  const kernels::RowKernels& kernels_;
  size_t width_;
  PlaneRows rows_;
};

}  // namespace

Image Compose(std::span<const ChannelFeed> feeds, const Composition& how, Simd simd) {
  const kernels::RowKernels kernels(simd);
  const int height = how.picture_height;
  Image result(how.width, height * how.pictures, {how.type, static_cast<int>(feeds.size())});
  ForEachBand(result, [&](int begin, int end) {
    RowComposer composer(feeds, how, kernels);
    for (int y = begin; y < end; ++y)
      composer.Write(how.flip_y ? y / height * height + height - 1 - y % height : y, result.Row(y));
  });
  return result;
}

}  // namespace lintex
