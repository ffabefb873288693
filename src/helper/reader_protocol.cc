#include "helper/reader_protocol.h"

#include "base/text.h"
#include "base/version.h"

namespace lintex {
namespace {

[[noreturn]] void ThrowOnNonsense() { throw os::ChannelError("gave an answer that makes no sense"); }

// One list of fields serves both directions.
template <typename Direction, typename... Fields>
void TransferAll(const Direction& direction, Fields&... fields) {
  (direction(fields), ...);
}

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
    if constexpr (std::is_trivially_copyable_v<T>) {
      Sized({reinterpret_cast<const uint8_t*>(values.data()), sizeof(T) * values.size()});
    } else {
      (*this)(values.size());
      for (const T& value : values) (*this)(value);
    }
  }
  void operator()(const std::string& text) const { Sized(AsBytes(text)); }
  void operator()(ByteView bytes) const { Sized(bytes); }
  void operator()(const Buffer& buffer) const { Sized(buffer.view()); }
  void operator()(const fs::path& path) const { (*this)(ToUtf8(path)); }
  void operator()(const OcioSpace& space) const {
    TransferAll(*this, space.name, space.other_names, space.is_data);
  }
};

struct Receiver {
  const os::Channel& channel;

  template <typename T>
  void operator()(T& value) const {
    if constexpr (std::is_trivially_copyable_v<T>) {
      channel.Receive({reinterpret_cast<uint8_t*>(&value), sizeof(T)});
    } else if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
      const size_t size = Count();
      if (size % sizeof(value[0]) != 0) ThrowOnNonsense();
      value.resize(size / sizeof(value[0]));
      channel.Receive({reinterpret_cast<uint8_t*>(value.data()), size});
    } else {
      for (size_t left = Count(); left > 0; --left) (*this)(value.emplace_back());
    }
  }
  // For whole files and pictures, which have no limit here.
  void operator()(Buffer& buffer) const {
    buffer = Buffer(Get<size_t>());
    channel.Receive({buffer.data(), buffer.size()});
  }
  void operator()(fs::path& path) const { path = PathFromUtf8(Get<std::string>()); }
  void operator()(OcioSpace& space) const {
    TransferAll(*this, space.name, space.other_names, space.is_data);
  }
  size_t Count() const {
    const auto count = Get<size_t>();
    if (count > kMaxSmallFileBytes) ThrowOnNonsense();
    return count;
  }
  template <typename T>
  T Get() const {
    T value{};
    (*this)(value);
    return value;
  }
};

template <typename Direction>
void TransferMetadata(const Direction& direction, SourceImage& source) {
  ColorTags& color = source.color;
  size_t findings = source.findings.size();
  TransferAll(direction, source.file_type, source.alpha, source.premultiplied_in_light, source.is_lossy,
              source.is_signed, source.has_wide_integers, source.stored_levels, source.is_by_lintex,
              source.cooked_role, source.orientation, color.transfer, color.chromaticities, color.icc,
              color.origin, color.trusted, color.narrow_range, color.paper_white, color.not_color,
              color.recorded_space, color.is_deliberate, findings);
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

enum class RequestKind { kImage, kWebp, kOcioSpaces, kOcioFiles, kOcioFileRules, kOcioColors };

// A reply starts with an error message, which is empty if `work` succeeded. Returns whether it did.
bool Attempt(const Sender& send, const std::function<void()>& work) {
  std::string error;
  try {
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

// For a request of plain fields, whose reply is one value.
template <typename Reply, typename... Fields>
Reply Exchange(const os::Channel& channel, RequestKind kind, const Fields&... fields) {
  TransferAll(Sender{channel}, kind, fields...);
  const Receiver receive{channel};
  ThrowIfFailed(receive);
  return receive.Get<Reply>();
}

// The other end of Exchange.
template <typename... Fields, typename Service>
void AnswerWith(const os::Channel& channel, const Service& service) {
  std::tuple<Fields...> request{Receiver{channel}.Get<Fields>()...};  // Braces keep the order.
  const Sender send{channel};
  std::invoke_result_t<Service, Fields&...> reply;
  if (Attempt(send, [&] { reply = std::apply(service, request); })) send(reply);
}

void AnswerImage(const os::Channel& channel, const HelperServices& services) {
  const Receiver receive{channel};
  ReadRequest request;
  TransferAll(receive, request.type, request.limits, request.stored_mips);
  const auto bytes = receive.Get<Buffer>();
  request.bytes = bytes.view();

  const Sender send{channel};
  SourceImage source;
  const auto read = [&] {
    source = services.read(request);
    if (source.color.icc.size() > kMaxSmallFileBytes) Fail("the ICC profile is over the limit of 16 MiB");
  };
  if (!Attempt(send, read)) return;
  TransferMetadata(send, source);
  SendImage(send, source.pixels);
  send(source.mips.size());
  for (const Image& mip : source.mips) SendImage(send, mip);
}

void Answer(const os::Channel& channel, const HelperServices& services) {
  const auto convert = [&](const fs::path& config, const std::string& from, const std::string& to,
                           std::vector<float>& rgb) {
    services.convert_ocio_colors({config, from, to}, rgb);
    return std::move(rgb);
  };
  const auto write_webp = [&](const WebpSettings& settings, const Buffer& texels) {
    return services.write_webp(settings, texels.view());
  };
  switch (Receiver{channel}.Get<RequestKind>()) {
    case RequestKind::kImage:
      return AnswerImage(channel, services);
    case RequestKind::kWebp:
      return AnswerWith<WebpSettings, Buffer>(channel, write_webp);
    case RequestKind::kOcioSpaces:
      return AnswerWith<fs::path>(channel, services.list_ocio_spaces);
    case RequestKind::kOcioFiles:
      return AnswerWith<fs::path>(channel, services.list_ocio_files);
    case RequestKind::kOcioFileRules:
      return AnswerWith<fs::path, fs::path>(channel, services.apply_ocio_file_rules);
    case RequestKind::kOcioColors:
      return AnswerWith<fs::path, std::string, std::string, std::vector<float>>(channel, convert);
  }
}

}  // namespace

bool ReceiveGreeting(const os::Channel& channel) {
  return Receiver{channel}.Get<std::string>() == SourceDigest();
}

SourceImage RequestImage(const os::Channel& channel, const ReadRequest& request) {
  const Sender send{channel};
  send(RequestKind::kImage);
  TransferAll(send, request.type, request.limits, request.stored_mips, request.bytes);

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

Buffer RequestWebp(const os::Channel& channel, const WebpSettings& settings, ByteView texels) {
  return Exchange<Buffer>(channel, RequestKind::kWebp, settings, texels);
}

std::vector<OcioSpace> RequestOcioSpaces(const os::Channel& channel, const fs::path& config) {
  return Exchange<std::vector<OcioSpace>>(channel, RequestKind::kOcioSpaces, config);
}

std::vector<fs::path> RequestOcioFiles(const os::Channel& channel, const fs::path& config) {
  return Exchange<std::vector<fs::path>>(channel, RequestKind::kOcioFiles, config);
}

std::string RequestOcioSpaceOfFile(const os::Channel& channel, const fs::path& config, const fs::path& file) {
  return Exchange<std::string>(channel, RequestKind::kOcioFileRules, config, file);
}

std::vector<float> RequestOcioColors(const os::Channel& channel, const OcioConversion& conversion,
                                     const std::vector<float>& rgb) {
  auto converted = Exchange<std::vector<float>>(channel, RequestKind::kOcioColors, conversion.config,
                                                conversion.from, conversion.to, rgb);
  if (converted.size() != rgb.size()) ThrowOnNonsense();
  return converted;
}

void Serve(const os::Channel& channel, const HelperServices& services) {
  try {
    Sender{channel}(std::string(SourceDigest()));
    while (true) Answer(channel, services);
  } catch (const os::ChannelError&) {
    return;  // lintex has finished.
  }
}

}  // namespace lintex
