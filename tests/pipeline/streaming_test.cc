// A file that is converted while it is decoded gives what its whole image gives.
#include "pipeline/streaming.h"

#include <gmock/gmock.h>

#include "base/parallel.h"
#include "codecs/png.h"
#include "codecs/png/chunks.h"
#include "image/row_source.h"
#include "report/json.h"
#include "support/cooking.h"

namespace lintex::test {
namespace {

class CountingSink : public MemorySink {
 public:
  void Begin(const FileReport&) override { ++starts; }
  int starts = 0;
};

// Just large enough to be streamed. Rows differ enough for the encoder to use several filters.
Image Large(PixelLayout layout, int width = 601, int height = 1747) {
  Image image(width, height, layout);
  uint32_t random = 1;
  for (int y = 0; y < height; ++y) {
    uint8_t* row = image.Row(y);
    for (size_t i = 0, end = image.row_bytes(); i < end; ++i) {
      random = random * 1664525 + 1013904223;
      row[i] = static_cast<uint8_t>(i * (y / 40 % 3) + y * (y / 70 % 2) + (random >> 29));
    }
  }
  return image;
}

CookRequest RequestFor(std::function<InputData()> load, std::string_view flags) {
  CookRequest request = {.inputs = {{InputSlot::kPicture, "image", std::move(load)}},
                         .options = OptionsOf(flags)};
  request.inputs[0].context.forced = ForcedRole{request.options.role.value_or(Role::kColor)};
  return request;
}

// Returns how many times the stream started its file, which is 0 if it gave way to the whole image.
int StartsOfStream(ByteView file, std::string_view flags, int threads = 3) {
  SCOPED_TRACE(flags);
  CountingSink streamed, whole;
  FileReport of_streamed, of_whole;
  CookRequest request = RequestFor([&] { return InputData(file); }, flags);
  bool has_streamed = false;
  WithThreads(threads, [&] { has_streamed = CookAsStream(request, streamed, of_streamed).has_value(); });
  if (!has_streamed) return 0;
  lintex::Cook(RequestFor([&] { return InputData(DecodeImage(file, "", {})); }, flags), whole, of_whole);
  EXPECT_TRUE(streamed.Take() == whole.Take());
  EXPECT_EQ(OutcomeToJson(of_streamed), OutcomeToJson(of_whole));
  return streamed.starts;
}

// The same file, with `edit` applied to its zlib stream, in IDAT chunks of that size.
Bytes Rechunked(
    ByteView file, size_t size, const std::function<void(Bytes&)>& edit = [](Bytes&) {}) {
  constexpr size_t kHeaderEnd = 33;
  Bytes stream;
  for (const ByteView part : ReadPngChunks(file).pixel_data) Append(stream, part);
  edit(stream);
  Bytes result(file.begin(), file.begin() + kHeaderEnd);
  for (size_t at = 0; at < stream.size(); at += size)
    AppendPngChunk(result, "IDAT", ByteView(stream).subspan(at, std::min(size, stream.size() - at)));
  AppendPngChunk(result, "IEND", {});
  return result;
}

class StreamedPng : public testing::Test {
 protected:
  void SetUp() override {
    REQUIRE_PRESENT(OpenPngRows(EncodePng(Image8(1, 1, 1, {0})), {}), "a build with ISA-L");
  }
};

TEST_F(StreamedPng, OfEachLayout) {
  EXPECT_EQ(StartsOfStream(EncodePng(Large({SampleType::kU8, 3}, 1024, 1024)), "", /*threads=*/1), 1);
  EXPECT_EQ(StartsOfStream(EncodePng(Large({SampleType::kU16, 2})), "role=data"), 1);
  EXPECT_EQ(StartsOfStream(Rechunked(EncodePng(Large({SampleType::kU8, 4})), 1000),
                           "format=srgb8 input-alpha=straight"),
            1);
}

TEST_F(StreamedPng, UnderFiltersThatReachIntoOtherBands) {
  const Bytes file = EncodePng(Large({SampleType::kU8, 1}));
  for (const char* flags :
       {"filter=kaiser wrap=mirror", "filter=triangle wrap=repeat", "size=50x9", "size=300x2000"})
    EXPECT_EQ(StartsOfStream(file, fmt::format("role=data {}", flags)), 1);
}

TEST_F(StreamedPng, WhoseFirstRowsMisleadIsMadeAgain) {
  // Flat normals at the top; below them, blue holds other data.
  Image normals = Large({SampleType::kU8, 3});
  for (int y = 0; y < normals.height(); ++y) {
    uint8_t* row = normals.Row(y);
    for (size_t i = 0, end = normals.row_bytes(); i < end; i += 3) {
      row[i] = row[i + 1] = 128;
      row[i + 2] = y < 32 ? 255 : row[i + 2] / 2 + 128;
    }
  }
  EXPECT_EQ(StartsOfStream(EncodePng(normals), "role=normal"), 2);
}

TEST_F(StreamedPng, GivesWayWhereAStageNeedsTheWholeImage) {
  const Bytes file = EncodePng(Large({SampleType::kU8, 2}));
  for (const char* flags : {"flip-y", "alpha-coverage=0.5", "bleed", "input-alpha=premultiplied"})
    EXPECT_EQ(StartsOfStream(file, flags), 0);
}

TEST_F(StreamedPng, ThatIsDamagedFailsAsASmallOneDoes) {
  const Bytes file = EncodePng(Large({SampleType::kU8, 1}));
  const auto error_after = [&](const std::function<void(Bytes&)>& damage) {
    const Bytes damaged = Rechunked(file, 1 << 20, damage);
    MemorySink sink;
    FileReport report;
    return ErrorOf(
        [&] { lintex::Cook(RequestFor([&] { return InputData(ByteView(damaged)); }, ""), sink, report); });
  };
  EXPECT_THAT(error_after([](Bytes& stream) { stream.back() ^= 1; }), testing::HasSubstr("Adler-32"));
  EXPECT_THAT(error_after([](Bytes& stream) { stream.resize(stream.size() - 2); }),
              testing::HasSubstr("truncated"));
  EXPECT_THAT(error_after([](Bytes& stream) { stream.resize(stream.size() / 2); }),
              testing::HasSubstr("compressed data"));
}

TEST_F(StreamedPng, PassesOnTheErrorOfItsSink) {
  class FullDisk : public CountingSink {
    void WriteAt(uint64_t, ByteView) override { Fail("no space left on device"); }
  } sink;
  const Bytes file = EncodePng(Large({SampleType::kU8, 1}));
  FileReport report;
  EXPECT_EQ(
      ErrorOf([&] { lintex::Cook(RequestFor([&] { return InputData(ByteView(file)); }, ""), sink, report); }),
      "no space left on device");
  EXPECT_EQ(sink.starts, 1);
}

TEST_F(StreamedPng, GathersTheFactsOfItsWholeImage) {
  // Each trait holds in all rows but the last, and then in that too.
  for (const Rgba& last : {Rgba{0.2F, 0.4F, 0.6F, 0.5F}, Rgba{0, 0, 0, 0}, Rgba{0, 0, 0, 1}}) {
    Image image(1024, 1024, {SampleType::kU8, 4});
    for (int y = 0; y < 1024; ++y) {
      for (int x = 0; x < 1024; ++x) StoreAs(image.Row(y) + 4 * x, std::array<uint8_t, 4>{0, 0, 0, 255});
    }
    image.Set(0, 1023, last);
    const Bytes file = EncodePng(image);
    const std::unique_ptr<RowDecoder> decoder = OpenPngRows(file, {});
    RowStream stream(*decoder);
    stream.Feed(std::array{RowRange{0, 1024}}, [](size_t) {});
    const SourceImage streamed = stream.KnownSource();
    const auto has = [&](TexelTrait trait) { return AllTexelsAre(streamed, trait); };
    EXPECT_EQ(has(TexelTrait::kOpaque), last[3] == 1);
    EXPECT_EQ(has(TexelTrait::kOpaqueOrClear), last[3] != 0.5F);
    EXPECT_EQ(has(TexelTrait::kGray), last[2] == 0);
    EXPECT_EQ(has(TexelTrait::kWithoutBlue), last[2] == 0);
    EXPECT_FALSE(has(TexelTrait::kClear));
    for (size_t probe = 0; probe < kProbes; ++probe) {
      EXPECT_TRUE(SampleTexels(streamed, static_cast<Probe>(probe)) ==
                  SampleTexels(SourceImage{image}, static_cast<Probe>(probe)));
    }
  }
}

TEST(StreamedJpeg, GivesWhatItsWholeImageGives) {
  REQUIRE_SHARED_DATA();
  EXPECT_EQ(StartsOfStream(ReadBytes(SharedData("bench/Rock022_2K_Color.jpg")), "max-size=256"), 1);
}

}  // namespace
}  // namespace lintex::test
