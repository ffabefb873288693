#include "pipeline/edits/move_normals.h"

#include <vector>

#include "pipeline/edits/channels.h"
#include "pipeline/edits/image_rows.h"
#include "usage/normal_layout.h"

namespace lintex {
namespace {

std::vector<ChannelFeed> FeedsOfMove(const Image& image, const NormalMove& move) {
  std::vector<ChannelFeed> feeds(UsesAlpha(move.to) ? 4 : 3);
  for (size_t c = 0; c < feeds.size(); ++c) feeds[c].constant = move.spare[c];
  const bool is_signed = move.range == NormalRange::kSigned;
  const auto feed = [&](Channel from, Channel to) {
    // Alpha is never signed.
    const bool was_signed = is_signed && from != Channel::kAlpha;
    const bool becomes_signed = is_signed && !UsesAlpha(move.to);
    ChannelFeed& made = feeds[static_cast<size_t>(to)];
    made = {&image, from};
    if (was_signed == becomes_signed) return;
    made.scale = was_signed ? 0.5F : 2;
    made.offset = was_signed ? 0.5F : -1;
  };
  const VectorChannels from = ChannelsOf(move.from);
  const VectorChannels to = ChannelsOf(move.to);
  feed(from.x, to.x);
  feed(from.y, to.y);
  if (from.z && to.z) feed(*from.z, *to.z);
  if (to.repeats_green) feeds[0] = feeds[2] = feeds[1];
  return feeds;
}

}  // namespace

void MoveNormals(SourceImage& source, const NormalMove& move, Simd simd) {
  EditEachLevel(source, [&](const Image& level, const Shape& shape) {
    return Compose(FeedsOfMove(level, move),
                   {shape.width, shape.height, shape.pictures(), level.layout().type}, simd);
  });
}

}  // namespace lintex
