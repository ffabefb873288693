#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfIntAttribute.h>
#include <ImfMultiPartInputFile.h>
#include <ImfPartType.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>
#include <ImfTiledInputPart.h>

#include <map>

#include "base/text.h"
#include "codecs/color_models.h"
#include "codecs/decode_findings.h"
#include "codecs/label.h"
#include "codecs/recorded_space.h"
#include "color/spaces.h"
#include "color/transfer.h"
#include "helper/programs/readers.h"

namespace lintex {
namespace {

using Imath::Box2i;

class MemoryStream : public Imf::IStream {
 public:
  explicit MemoryStream(ByteView bytes) : IStream(""), bytes_(bytes) {}

  bool read(char* to, int size) override {
    std::ranges::copy(AsText(Slice(bytes_, at_, size)), to);
    at_ += size;
    return at_ < bytes_.size();
  }
  uint64_t tellg() override { return at_; }
  void seekg(uint64_t at) override { at_ = at; }

 private:
  ByteView bytes_;
  uint64_t at_ = 0;
};

// The full names of a layer's channels, by their last part in lower case.
using Layer = std::map<std::string, std::string>;

// The channels that make the texture, in order. "" stands for one that the file lacks, which reads as 0.
struct Selection {
  std::vector<std::string> names;
  bool has_chroma = false;  // Luminance with subsampled color differences.
};

Selection SelectFrom(Layer layer) {
  constexpr std::array kRgbNames = {"r", "g", "b", "red", "green", "blue"};
  const auto take = [&](const char* letter, const char* word = "") {
    auto found = layer.extract(layer.contains(letter) ? letter : word);
    return found ? found.mapped() : "";
  };
  const std::string alpha = take("a", "alpha");
  Selection selection{.has_chroma = layer.contains("y") && layer.contains("ry") && layer.contains("by")};
  std::vector<std::string>& names = selection.names;
  if (selection.has_chroma) {
    names = {take("y"), take("ry"), take("by")};
  } else if (layer.size() == 1) {
    names = {layer.begin()->second};
  } else if (std::ranges::any_of(kRgbNames, [&](const char* name) { return layer.contains(name); })) {
    names = {take("r", "red"), take("g", "green"), take("b", "blue")};
  } else if (layer.contains("x") && layer.contains("y")) {
    names = {take("x"), take("y"), take("z")};
  } else if (layer.contains("u") && layer.contains("v")) {
    names = {take("u"), take("v"), take("w")};
  } else if (layer.contains("y")) {
    names = {take("y")};
  }
  if (!alpha.empty()) names.push_back(alpha);
  return selection;
}

// Plain RGB comes first, then a renderer's main pass, then whatever else makes a picture.
Selection SelectChannels(const Imf::ChannelList& channels) {
  std::map<std::string, Layer> layers;
  for (auto channel = channels.begin(); channel != channels.end(); ++channel) {
    const std::string name = channel.name();
    const size_t last_part = name.rfind('.') + 1;
    layers[name.substr(0, last_part)][ToLower(name.substr(last_part))] = name;
  }
  Selection best;
  int best_rank = 0;
  for (const auto& [prefix, layer] : layers) {
    const Selection selection = SelectFrom(layer);
    const std::string name = ToLower(prefix);
    const bool is_main = name.ends_with("combined.") || name.ends_with("beauty.") || name.ends_with("rgba.");
    const bool has_color = selection.names.size() >= 3 || layer.contains("y");
    const int rank = selection.names.empty() ? 0 : !has_color ? 1 : name.empty() ? 4 : is_main ? 3 : 2;
    if (rank > best_rank) std::tie(best, best_rank) = std::pair(selection, rank);
  }
  if (best.names.empty()) Fail("the EXR has no channels named R, G, B, Y or X, Y, Z to make a picture of");
  return best;
}

Image NewImage(const Box2i& window, PixelLayout layout) {
  return {window.size().x + 1, window.size().y + 1, layout};
}

// Makes an image for `window`, and points the part's frame buffer at it.
template <typename Part>
Image AttachImage(Part& part, const Box2i& window, const std::vector<std::string>& names) {
  const Imf::Header& header = part.header();
  const bool all_half = std::ranges::all_of(names, [&](const std::string& name) {
    return name.empty() || header.channels()[name].type == Imf::HALF;
  });
  const PixelLayout layout{all_half ? SampleType::kF16 : SampleType::kF32, static_cast<int>(names.size())};
  Image image = NewImage(window, layout);
  Imf::FrameBuffer slices;
  for (size_t c = 0; c < names.size(); ++c) {
    // OpenEXR fills a slice whose name is not in the file with zeros.
    slices.insert(
        names[c].empty() ? fmt::format("lintex.absent{}", c) : names[c],
        Imf::Slice::Make(all_half ? Imf::HALF : Imf::FLOAT, image.Row(0) + c * SampleBytes(layout.type),
                         window, layout.bytes(), image.stride()));
  }
  part.setFrameBuffer(slices);
  return image;
}

Image ReadChannels(Imf::InputPart part, const std::vector<std::string>& names) {
  const Box2i window = part.header().dataWindow();
  Image image = AttachImage(part, window, names);
  part.readPixels(window.min.y, window.max.y);
  return image;
}

// Of a rip map, the levels that shrink in both directions.
void ReadMips(const ReadRequest& request, const Selection& selection, SourceImage& source) {
  MemoryStream stream(request.bytes);
  Imf::MultiPartInputFile file(stream);  // Anew, since a part can be opened in one way only.
  Imf::TiledInputPart part(file, 0);
  const Imf::Header& header = part.header();
  source.stored_levels = std::max(part.numXLevels(), part.numYLevels());
  bool is_usable = !selection.has_chroma && header.dataWindow() == header.displayWindow();
  for (int level = 1; is_usable && level < source.stored_levels; ++level) {
    const int x = std::min(level, part.numXLevels() - 1), y = std::min(level, part.numYLevels() - 1);
    const Shape shape = source.shape.AtLevel(level);
    is_usable = level < source.shape.FullChainLevels() && part.levelWidth(x) == shape.width &&
                part.levelHeight(y) == shape.height;
    if (!is_usable || !request.stored_mips) continue;
    source.mips.push_back(AttachImage(part, part.dataWindowForLevel(x, y), selection.names));
    part.readTiles(0, part.numXTiles(x) - 1, 0, part.numYTiles(y) - 1, x, y);
  }
  if (is_usable) return;
  source.mips.clear();
  source.stored_levels = 1;
  source.findings.push_back(UnreadMips());
}

Image ReadLuminanceChroma(ByteView bytes, const std::vector<std::string>& names) {
  MemoryStream stream(bytes);
  Imf::RgbaInputFile file(stream, names[0].substr(0, std::max<size_t>(names[0].size(), 2) - 2));
  const Box2i window = file.dataWindow();
  Image image = NewImage(window, {SampleType::kF16, 4});
  file.setFrameBuffer(Imf::ComputeBasePointer(reinterpret_cast<Imf::Rgba*>(image.Row(0)), window), 1,
                      image.width());
  file.readPixels(window.min.y, window.max.y);
  return image;
}

// The picture is the display window. The file stores the data window, which may be smaller or larger.
void FitToDisplayWindow(const Imf::Header& header, SourceImage& source) {
  const Box2i& data = header.dataWindow();
  const Box2i& display = header.displayWindow();
  if (data == display) return;
  Image picture = NewImage(display, source.pixels.layout());
  std::fill_n(picture.Row(0), picture.stride() * picture.height(), 0);
  const Box2i shared({std::max(data.min.x, display.min.x), std::max(data.min.y, display.min.y)},
                     {std::min(data.max.x, display.max.x), std::min(data.max.y, display.max.y)});
  const size_t texel = picture.layout().bytes();
  for (int y = shared.min.y; !shared.isEmpty() && y <= shared.max.y; ++y) {
    std::copy_n(source.pixels.Row(y - data.min.y) + (shared.min.x - data.min.x) * texel,
                (shared.size().x + 1) * texel,
                picture.Row(y - display.min.y) + (shared.min.x - display.min.x) * texel);
  }
  source.findings.push_back(
      {"exr-data-window", shared == data ? Severity::kNote : Severity::kWarning,
       fmt::format("the {}x{} data window is {} the {}x{} display window", source.pixels.width(),
                   source.pixels.height(), shared == data ? "padded with zeros to" : "cropped to",
                   picture.width(), picture.height())});
  source.pixels = std::move(picture);
}

Chromaticities ReadChromaticities(const Imf::Header& header) {
  const Imf::Chromaticities& stored = Imf::chromaticities(header);
  const auto xy = [](const Imath::V2f& v) { return Xy{v.x, v.y}; };
  const Chromaticities primaries{xy(stored.red), xy(stored.green), xy(stored.blue), xy(stored.white)};
  const std::optional<Primaries> named = MatchPrimaries(primaries);
  return named ? ChromaticitiesOf(*named) : primaries;
}

// Empty if there is none.
std::string_view ExrText(const Imf::Header& header, const char* name) {
  const auto* attribute = header.findTypedAttribute<Imf::StringAttribute>(name);
  return attribute != nullptr ? std::string_view(attribute->value()) : std::string_view();
}

// In the order of the Color Interop Forum's "Identifying the Color Space of OpenEXR Files".
void ReadColorSpace(const Imf::Header& header, SourceImage& source) {
  const auto* aces = header.findTypedAttribute<Imf::IntAttribute>("acesImageContainerFlag");
  if (aces != nullptr && aces->value() != 0) {
    source.color = {.transfer = kLinear,
                    .chromaticities = kAcesAp0,
                    .origin = "acesImageContainerFlag",
                    .is_deliberate = true};
    return;
  }
  const std::string_view id = ExrText(header, "colorInteropID");
  if (const std::optional<ColorSpace> space = FindColorSpace(id)) {
    source.color = {.transfer = space->transfer,
                    .chromaticities = space->chromaticities,
                    .origin = "colorInteropID",
                    .is_deliberate = true};
    return;
  }
  if (NamesNoColor(id)) {
    source.color = {.origin = "colorInteropID", .not_color = true, .is_deliberate = true};
    return;
  }
  if (!NamesNothing(id))
    source.findings.push_back(
        UnknownColorSpace(fmt::format("space \"{}\"", Printable(ValidUtf8(id))), "colorInteropID"));
  if (Imf::hasChromaticities(header))
    source.color = {.chromaticities = ReadChromaticities(header), .origin = "chromaticities attribute"};
}

void ReadColorTags(const Imf::Header& header, SourceImage& source) {
  ReadColorSpace(header, source);
  const std::string_view software = ExrText(header, "Software");
  if (const auto label = ParseSoftwareLabel(software)) ApplyLabel(*label, source);
  ApplyRecordedSpace({software, ExrText(header, "Exif:ImageHistory"), ExrText(header, "oiio:ColorSpace")},
                     source);
  // These two are conventions and no fields, so the label outranks them.
  if (!source.alpha && source.pixels.layout().has_alpha()) source.alpha = AlphaMode::kPremultiplied;
  ColorTags& color = source.color;
  if (!color.chromaticities) return;
  if (!color.transfer) color.transfer = kLinear;
  const bool is_xyz = color.chromaticities->red == kCieXyz.red &&
                      color.chromaticities->green == kCieXyz.green &&
                      color.chromaticities->blue == kCieXyz.blue;
  if (is_xyz && color.transfer == kLinear && source.pixels.layout().channels >= 3) ConvertXyzToRgb(source);
}

void CheckWindows(const Imf::Header& header, const Limits& limits) {
  for (const Box2i& window : {header.displayWindow(), header.dataWindow()}) {
    CheckLimits(limits, int64_t{window.max.x} - window.min.x + 1, int64_t{window.max.y} - window.min.y + 1);
  }
}

// Before the file is opened, which already takes memory in proportion to its size.
void CheckFirstHeader(ByteView bytes, const Limits& limits) {
  MemoryStream stream(bytes);
  stream.seekg(8);
  int version = ReadLittle<int32_t>(bytes, 4);
  Imf::Header header;
  header.readFrom(stream, version);
  CheckWindows(header, limits);
  if (header.hasType() && Imf::isDeepData(header.type()))
    Fail("a deep EXR is not a picture; flatten it first");
}

SourceImage ReadFirstPart(const ReadRequest& request) {
  MemoryStream stream(request.bytes);
  Imf::MultiPartInputFile file(stream);
  const Imf::Header& header = file.header(0);
  const Selection selection = SelectChannels(header.channels());
  const Imf::Compression compression = header.compression();
  SourceImage source{.pixels = selection.has_chroma ? ReadLuminanceChroma(request.bytes, selection.names)
                                                    : ReadChannels({file, 0}, selection.names),
                     .file_type = FileType::kExr,
                     .is_lossy = selection.has_chroma || compression >= Imf::B44_COMPRESSION};
  int unread = 0;
  for (auto channel = header.channels().begin(); channel != header.channels().end(); ++channel) {
    unread += std::ranges::count(selection.names, channel.name()) == 0 ? 1 : 0;
  }
  if (unread > 0) source.findings.push_back(DroppedChannels(unread));
  if (file.parts() > 1) source.findings.push_back(FirstPictureOnly("part"));
  FitToDisplayWindow(header, source);
  source.shape = {source.pixels.width(), source.pixels.height()};
  if (header.hasTileDescription() && header.tileDescription().mode != Imf::ONE_LEVEL)
    ReadMips(request, selection, source);
  ReadColorTags(header, source);
  return source;
}

}  // namespace

SourceImage ReadExr(const ReadRequest& request) {
  try {
    CheckFirstHeader(request.bytes, request.limits);
    return ReadFirstPart(request);
  } catch (const Iex::BaseExc& error) {
    // OpenEXR begins by naming the file, which has no name here.
    const std::string_view message = error.what();
    const size_t name = message.rfind("\"\". ");
    Fail("cannot decode the EXR: {}", name == std::string_view::npos ? message : message.substr(name + 4));
  }
}

}  // namespace lintex
