#include "codecs/pnm.h"

#include "base/text.h"
#include "codecs/decode_findings.h"
#include "image/packed_samples.h"

namespace lintex {
namespace {

constexpr std::string_view kSpace = " \t\r\n\v\f";

class Scanner {
 public:
  explicit Scanner(ByteView bytes) : rest_(AsText(bytes)) {}

  std::string_view Word(size_t longest = 64) {
    while (!rest_.empty() && (rest_[0] == '#' || kSpace.find(rest_[0]) != std::string_view::npos)) {
      rest_.remove_prefix(rest_[0] == '#' ? std::min(rest_.find_first_of("\r\n"), rest_.size()) : 1);
    }
    if (rest_.empty()) Fail("truncated: the PNM file ends before its image does");
    std::string_view word = rest_.substr(0, longest);
    word = word.substr(0, std::min(word.find('#'), word.find_first_of(kSpace)));
    rest_.remove_prefix(word.size());
    return word;
  }

  uint32_t Number(size_t longest = 64) {
    const std::optional<int64_t> number = ParseInteger(Word(longest));
    if (!number || *number < 0 || *number > UINT32_MAX) Fail("the PNM file has text where a number belongs");
    return static_cast<uint32_t>(*number);
  }

  // One space ends the header of a binary file; Windows programs may leave two.
  ByteView Body(uint64_t size) const {
    return Slice(AsBytes(rest_), rest_.starts_with("\r\n") && rest_.size() == size + 2 ? 2 : 1, size);
  }

 private:
  std::string_view rest_;
};

struct PnmHeader {
  bool is_text = false;
  bool is_bitmap = false;  // One bit a texel, set for black.
  bool big_endian = true;
  uint32_t width = 0;
  uint32_t height = 0;
  uint32_t largest = 1;
  PixelLayout layout;
};

PnmHeader ReadPnmHeader(Scanner& scanner) {
  const char kind = scanner.Word().back();
  PnmHeader header{.is_text = kind <= '3', .is_bitmap = kind == '1' || kind == '4'};
  header.layout.channels = kind == '3' || kind == '6' || kind == 'F' ? 3 : 1;
  header.width = scanner.Number();
  header.height = scanner.Number();
  if (kind == 'F' || kind == 'f') {
    const double scale = ParseDouble(scanner.Word()).value_or(0);
    if (scale == 0) Fail("the PFM header gives no byte order");
    header.big_endian = scale > 0;
    header.layout.type = SampleType::kF32;
  } else if (!header.is_bitmap) {
    header.largest = scanner.Number();
    if (header.largest < 1 || header.largest > 65535) Fail("a PNM cannot count to {}", header.largest);
    header.layout.type = header.largest > 255 ? SampleType::kU16 : SampleType::kU8;
  }
  return header;
}

void ReadFloatRow(const PnmHeader& header, ByteView from, uint8_t* to) {
  for (size_t i = 0; i < from.size(); i += 4) {
    StoreAs(to + i, header.big_endian ? ReadBig<uint32_t>(from, i) : ReadLittle<uint32_t>(from, i));
  }
}

// `next(i)` gives sample i of the row.
template <typename Next>
void ReadIntegerRow(const PnmHeader& header, const Next& next, uint8_t* to) {
  for (size_t i = 0; i < size_t{header.width} * header.layout.channels; ++i) {
    const uint32_t value = next(i);
    if (value > header.largest) Fail("a sample of {} is over the PNM's largest, {}", value, header.largest);
    StoreScaled(to, i, header.layout.type, header.is_bitmap ? 1 - value : value, header.largest);
  }
}

}  // namespace

bool IsPnm(ByteView bytes) {
  return bytes.size() > 2 && bytes[0] == 'P' && std::string_view("123456Ff").find(AsText(bytes)[1]) < 8 &&
         (bytes[2] == '#' || kSpace.find(AsText(bytes)[2]) < kSpace.size());
}

SourceImage DecodePnm(ByteView bytes, const DecodeOptions& options) {
  Scanner scanner(bytes);
  const PnmHeader header = ReadPnmHeader(scanner);
  CheckLimits(options.limits, header.width, header.height);
  const int bits = header.is_bitmap ? 1 : 8 * static_cast<int>(SampleBytes(header.layout.type));
  const size_t stride = DivideUp<size_t>(size_t{header.width} * header.layout.channels * bits, 8);
  const ByteView body = header.is_text ? ByteView() : scanner.Body(stride * header.height);

  const Shape shape{static_cast<int>(header.width), static_cast<int>(header.height)};
  Image image(shape.width, shape.height, header.layout);
  for (int y = 0; y < shape.height; ++y) {
    if (header.is_text) {
      const auto next = [&](size_t) { return header.is_bitmap ? scanner.Number(1) : scanner.Number(); };
      ReadIntegerRow(header, next, image.Row(y));
    } else if (header.layout.type == SampleType::kF32) {
      ReadFloatRow(header, body.subspan(y * stride, stride), image.Row(shape.height - 1 - y));
    } else if (header.largest == 255) {
      std::copy_n(&body[y * stride], stride, image.Row(y));
    } else {
      const auto next = [&](size_t i) { return PackedSample(&body[y * stride], i, bits); };
      ReadIntegerRow(header, next, image.Row(y));
    }
  }
  SourceImage source{.pixels = std::move(image), .shape = shape, .file_type = FileType::kPnm};
  // A binary file may be a sequence of pictures.
  if (!header.is_text && IsPnm(bytes.subspan(body.data() + body.size() - bytes.data())))
    source.findings.push_back(FirstPictureOnly("picture"));
  return source;
}

DecodedSize EstimatePnmSize(ByteView bytes) {
  Scanner scanner(bytes);
  const PnmHeader header = ReadPnmHeader(scanner);
  return {uint64_t{header.width} * header.height, header.layout.bytes()};
}

}  // namespace lintex
