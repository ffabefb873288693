#include "codecs/helper/reader_protocol.h"

#include "base/text.h"
#include "base/version.h"

namespace lintex {
namespace {

// Both ends are built together, so values travel as they lie in memory.
struct Sender {
  const os::Channel& channel;

  template <typename T>
  requires std::is_trivially_copyable_v<T>
  void operator()(const T& value) const {
    channel.Send({reinterpret_cast<const uint8_t*>(&value), sizeof(T)});
  }
  void Sized(ByteView bytes) const {
    (*this)(bytes.size());
    channel.Send(bytes);
  }
  void operator()(const Bytes& bytes) const { Sized(bytes); }
  void operator()(const std::string& text) const { Sized(AsBytes(text)); }
};

struct Receiver {
  const os::Channel& channel;

  template <typename T>
  void operator()(T& value) const {
    if constexpr (std::is_trivially_copyable_v<T>) {
      channel.Receive({reinterpret_cast<uint8_t*>(&value), sizeof(T)});
    } else {
      const auto size = Get<size_t>();
      if (size > kMaxSmallFileBytes) throw os::ChannelError("gave an answer that makes no sense");
      value.resize(size);
      channel.Receive({reinterpret_cast<uint8_t*>(value.data()), size});
    }
  }
  template <typename T>
  T Get() const {
    T value{};
    (*this)(value);
    return value;
  }
};

// One list of fields serves both directions.
template <typename Direction, typename... Fields>
void TransferAll(const Direction& direction, Fields&... fields) {
  (direction(fields), ...);
}

template <typename Direction>
void TransferMetadata(const Direction& direction, SourceImage& source) {
  ColorTags& color = source.color;
  size_t findings = source.findings.size();
  TransferAll(direction, source.file_type, source.alpha, source.premultiplied_in_light, source.is_lossy,
              source.is_signed, source.has_wide_integers, source.stored_levels, source.cooked_role,
              source.orientation, color.transfer, color.chromaticities, color.icc, color.origin,
              color.trusted, color.narrow_range, color.paper_white, color.not_color, findings);
  source.findings.resize(findings);
  for (Finding& finding : source.findings) {
    TransferAll(direction, finding.code, finding.level, finding.message, finding.count, finding.fix);
  }
}

void SendImage(const Sender& send, const Image& image) {
  send(std::array{image.width(), image.height()});
  send(image.layout());
  send.channel.Send({image.Row(0), image.row_bytes() * image.height()});
}

Image ReceiveImage(const Receiver& receive, const Limits& limits) {
  const auto [width, height] = receive.Get<std::array<int, 2>>();
  CheckLimits(limits, width, height);
  Image image(width, height, receive.Get<PixelLayout>());
  receive.channel.Receive({image.Row(0), image.row_bytes() * height});
  return image;
}

void Answer(const os::Channel& channel, const std::function<SourceImage(const ReadRequest&)>& read) {
  const Receiver receive{channel};
  const auto version = receive.Get<std::string>();
  ReadRequest request;
  TransferAll(receive, request.type, request.limits, request.stored_mips);
  Buffer bytes(receive.Get<size_t>());
  channel.Receive({bytes.data(), bytes.size()});
  request.bytes = bytes.view();

  SourceImage source;
  std::string error;
  try {
    if (version != Version()) Fail("its reader belongs to lintex {}; install lintex again", Version());
    source = read(request);
    if (source.color.icc.size() > kMaxSmallFileBytes) Fail("the ICC profile is over the limit of 16 MiB");
  } catch (const std::bad_alloc&) {
    error = "out of memory";
  } catch (const std::exception& exception) {
    error = *exception.what() != '\0' ? exception.what() : "cannot decode the image";
  }
  const Sender send{channel};
  send(error);
  if (!error.empty()) return;
  TransferMetadata(send, source);
  SendImage(send, source.pixels);
  send(source.mips.size());
  for (const Image& mip : source.mips) SendImage(send, mip);
}

}  // namespace

SourceImage RequestImage(const os::Channel& channel, const ReadRequest& request) {
  const Sender send{channel};
  const std::string version(Version());
  TransferAll(send, version, request.type, request.limits, request.stored_mips);
  send.Sized(request.bytes);

  const Receiver receive{channel};
  if (const auto error = receive.Get<std::string>(); !error.empty()) throw Error(error);
  SourceImage source;
  TransferMetadata(receive, source);
  source.pixels = ReceiveImage(receive, request.limits);
  source.shape = {source.pixels.width(), source.pixels.height()};
  for (auto left = receive.Get<size_t>(); left > 0; --left)
    source.mips.push_back(ReceiveImage(receive, request.limits));
  return source;
}

void ServeImages(const os::Channel& channel, const std::function<SourceImage(const ReadRequest&)>& read) {
  try {
    while (true) Answer(channel, read);
  } catch (const os::ChannelError&) {
    return;  // lintex has finished.
  }
}

}  // namespace lintex
