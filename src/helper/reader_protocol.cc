#include "helper/reader_protocol.h"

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
  template <typename T>
  void operator()(const std::vector<T>& values) const {
    static_assert(std::is_trivially_copyable_v<T>);
    Sized({reinterpret_cast<const uint8_t*>(values.data()), sizeof(T) * values.size()});
  }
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
      if (size > kMaxSmallFileBytes || size % sizeof(value[0]) != 0)
        throw os::ChannelError("gave an answer that makes no sense");
      value.resize(size / sizeof(value[0]));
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

enum class RequestKind { kImage, kOcioSpaces, kOcioColors };

// A reply starts with an error message, which is empty if `work` succeeded. Returns whether it did.
bool Attempt(const Sender& send, const std::string& version, const std::function<void()>& work) {
  std::string error;
  try {
    if (version != Version()) Fail("its reader belongs to lintex {}; install lintex again", Version());
    work();
  } catch (const std::bad_alloc&) {
    error = "out of memory";
  } catch (const std::exception& exception) {
    error = *exception.what() != '\0' ? exception.what() : "cannot decode the image";
  }
  send(error);
  return error.empty();
}

void ThrowIfFailed(const Receiver& receive) {
  if (const auto error = receive.Get<std::string>(); !error.empty()) throw Error(error);
}

Sender StartRequest(const os::Channel& channel, RequestKind kind) {
  const Sender send{channel};
  send(std::string(Version()));
  send(kind);
  return send;
}

void AnswerImage(const os::Channel& channel, const std::string& version, const HelperServices& services) {
  const Receiver receive{channel};
  ReadRequest request;
  TransferAll(receive, request.type, request.limits, request.stored_mips);
  Buffer bytes(receive.Get<size_t>());
  channel.Receive({bytes.data(), bytes.size()});
  request.bytes = bytes.view();

  const Sender send{channel};
  SourceImage source;
  const auto read = [&] {
    source = services.read(request);
    if (source.color.icc.size() > kMaxSmallFileBytes) Fail("the ICC profile is over the limit of 16 MiB");
  };
  if (!Attempt(send, version, read)) return;
  TransferMetadata(send, source);
  SendImage(send, source.pixels);
  send(source.mips.size());
  for (const Image& mip : source.mips) SendImage(send, mip);
}

template <typename Direction>
void TransferSpaces(const Direction& direction, std::vector<OcioSpace>& spaces) {
  const auto transfer_size = [&](auto& list) {
    size_t size = list.size();
    direction(size);
    list.resize(size);
  };
  transfer_size(spaces);
  for (OcioSpace& space : spaces) {
    direction(space.name);
    transfer_size(space.other_names);
    for (std::string& name : space.other_names) direction(name);
  }
}

void Answer(const os::Channel& channel, const HelperServices& services) {
  const Receiver receive{channel};
  const Sender send{channel};
  const auto version = receive.Get<std::string>();
  const auto kind = receive.Get<RequestKind>();
  if (kind == RequestKind::kImage) return AnswerImage(channel, version, services);
  OcioConversion conversion{PathFromUtf8(receive.Get<std::string>())};
  if (kind == RequestKind::kOcioSpaces) {
    std::vector<OcioSpace> spaces;
    if (Attempt(send, version, [&] { spaces = services.list_ocio_spaces(conversion.config); }))
      TransferSpaces(send, spaces);
    return;
  }
  std::vector<float> rgb;
  TransferAll(receive, conversion.from, conversion.to, rgb);
  if (Attempt(send, version, [&] { services.convert_ocio_colors(conversion, rgb); })) send(rgb);
}

}  // namespace

SourceImage RequestImage(const os::Channel& channel, const ReadRequest& request) {
  const Sender send = StartRequest(channel, RequestKind::kImage);
  TransferAll(send, request.type, request.limits, request.stored_mips);
  send.Sized(request.bytes);

  const Receiver receive{channel};
  ThrowIfFailed(receive);
  SourceImage source;
  TransferMetadata(receive, source);
  source.pixels = ReceiveImage(receive, request.limits);
  source.shape = {source.pixels.width(), source.pixels.height()};
  for (auto left = receive.Get<size_t>(); left > 0; --left)
    source.mips.push_back(ReceiveImage(receive, request.limits));
  return source;
}

std::vector<OcioSpace> RequestOcioSpaces(const os::Channel& channel, const fs::path& config) {
  StartRequest(channel, RequestKind::kOcioSpaces)(ToUtf8(config));
  const Receiver receive{channel};
  ThrowIfFailed(receive);
  std::vector<OcioSpace> spaces;
  TransferSpaces(receive, spaces);
  return spaces;
}

std::vector<float> RequestOcioColors(const os::Channel& channel, const OcioConversion& conversion,
                                     const std::vector<float>& rgb) {
  const std::string config = ToUtf8(conversion.config);
  TransferAll(StartRequest(channel, RequestKind::kOcioColors), config, conversion.from, conversion.to, rgb);
  const Receiver receive{channel};
  ThrowIfFailed(receive);
  auto converted = receive.Get<std::vector<float>>();
  if (converted.size() != rgb.size()) throw os::ChannelError("gave an answer that makes no sense");
  return converted;
}

void Serve(const os::Channel& channel, const HelperServices& services) {
  try {
    while (true) Answer(channel, services);
  } catch (const os::ChannelError&) {
    return;  // lintex has finished.
  }
}

}  // namespace lintex
