#include <webp/decode.h>
#include <webp/demux.h>

#include "codecs/decode_findings.h"
#include "codecs/exif.h"
#include "codecs/label.h"
#include "codecs/webp.h"
#include "helper/programs/readers.h"

namespace lintex {
namespace {

ByteView FindChunk(const WebPDemuxer* demuxer, const char* name) {
  WebPChunkIterator chunk{};
  if (!WebPDemuxGetChunk(demuxer, name, 1, &chunk)) return {};
  const ByteView data(chunk.chunk.bytes, chunk.chunk.size);
  WebPDemuxReleaseChunkIterator(&chunk);
  return data;
}

// A still picture is one frame that fills the canvas. An animation's first lies on a transparent one.
void DecodeFirstFrame(const WebPDemuxer* demuxer, SourceImage& source) {
  WebPIterator frame{};
  WebPBitstreamFeatures features{};
  if (!WebPDemuxGetFrame(demuxer, 1, &frame) ||
      WebPGetFeatures(frame.fragment.bytes, frame.fragment.size, &features) != VP8_STATUS_OK) {
    Fail("the WebP holds no picture");
  }
  const bool partial = frame.width != source.shape.width || frame.height != source.shape.height;
  const bool has_alpha = partial || frame.has_alpha;
  Image image(source.shape.width, source.shape.height, {SampleType::kU8, has_alpha ? 4 : 3});
  const size_t size = image.stride() * image.height();
  if (partial) std::fill_n(image.Row(0), size, 0);
  const size_t start = frame.y_offset * image.stride() + frame.x_offset * image.layout().bytes();
  const auto decode = has_alpha ? WebPDecodeRGBAInto : WebPDecodeRGBInto;
  if (!decode(frame.fragment.bytes, frame.fragment.size, image.Row(0) + start, size - start,
              static_cast<int>(image.stride()))) {
    Fail("the WebP's image data is corrupt");
  }
  constexpr int kLossless = 2;
  source.pixels = std::move(image);
  source.is_lossy = features.format != kLossless;
  if (frame.num_frames > 1) source.findings.push_back(FirstPictureOnly("frame"));
  WebPDemuxReleaseIterator(&frame);
}

}  // namespace

SourceImage ReadWebp(const ReadRequest& request) {
  const ByteView riff = Slice(request.bytes, 0, uint64_t{8} + ReadLittle<uint32_t>(request.bytes, 4));
  const WebPData data{riff.data(), riff.size()};
  const std::unique_ptr<WebPDemuxer, decltype(&WebPDemuxDelete)> demuxer(WebPDemux(&data), &WebPDemuxDelete);
  if (!demuxer) Fail("the WebP's chunks are corrupt");
  const uint32_t width = WebPDemuxGetI(demuxer.get(), WEBP_FF_CANVAS_WIDTH);
  const uint32_t height = WebPDemuxGetI(demuxer.get(), WEBP_FF_CANVAS_HEIGHT);
  CheckLimits(request.limits, width, height);
  SourceImage source{.shape = {static_cast<int>(width), static_cast<int>(height)},
                     .file_type = FileType::kWebp,
                     .orientation = ReadExifOrientation(FindChunk(demuxer.get(), "EXIF"))};
  DecodeFirstFrame(demuxer.get(), source);
  TagWithProfile(FindChunk(demuxer.get(), "ICCP"), source);
  if (const std::optional<Label> label =
          ParseSoftwareLabel(AsText(FindChunk(demuxer.get(), kWebpLabelChunk))))
    ApplyLabel(*label, source);
  if (!source.alpha && source.pixels.layout().has_alpha()) source.alpha = AlphaMode::kStraight;
  return source;
}

}  // namespace lintex
