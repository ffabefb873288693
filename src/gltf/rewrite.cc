#include "gltf/rewrite.h"

#include <list>

#include "base/spelling.h"
#include "base/version.h"
#include "codecs/ktx2.h"
#include "evidence/reference.h"
#include "gltf/buffers.h"
#include "gltf/data_uri.h"
#include "gltf/textures.h"

namespace lintex::gltf {
namespace {

struct MediaType {
  size_t offset;
  std::string_view signature;
  const char* name;
  const char* extension;
};
constexpr MediaType kMediaTypes[] = {
    {1, "KTX 20", "image/ktx2", ".ktx2"},      {1, "PNG", "image/png", ".png"},
    {0, "\xFF\xD8\xFF", "image/jpeg", ".jpg"}, {8, "WEBP", "image/webp", ".webp"},
    {4, "ftypavi", "image/avif", ".avif"},     {0, "DDS ", "image/vnd-ms.dds", ".dds"}};

// Empty unless the object names a file, local or not.
std::string UriOf(const Json& owner) {
  const std::string uri = owner.value("uri", "");
  return IsDataUri(uri) ? "" : uri;
}

std::string ToUri(std::string_view path) {
  std::string uri;
  for (const char c : path) {
    const auto byte = static_cast<uint8_t>(c);
    const bool is_plain =
        byte < 128 && (IsLetterOrDigit(c) || std::string_view("-._~/").find(c) != std::string_view::npos);
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

void FindUris(const Json& value, bool is_in_extension, std::vector<std::string>& uris) {
  if (!value.is_structured()) return;
  for (const auto& member : value.items()) {
    const std::string key = value.is_object() ? member.key() : "";
    if (is_in_extension && (key == "uri" || key.ends_with("Uri")) && member.value().is_string()) {
      const std::string uri = member.value();
      if (!IsDataUri(uri) && !IsRemote(uri)) uris.push_back(uri);
    }
    if (key != "extras") FindUris(member.value(), is_in_extension || key == "extensions", uris);
  }
}

void CheckForGltf(ByteView ktx2) {
  const auto refuse = [](std::string_view cause) { Fail("KHR_texture_basisu does not allow {}", cause); };
  const SourceImage image = DescribeKtx2(ktx2);
  const TexelFormat format = image.stored_format.value_or(TexelFormat());
  if (!format.is_basis()) refuse(format.Name() + ", only uastc and etc1s");
  if (image.shape.width % 4 != 0 || image.shape.height % 4 != 0) refuse("a side that is no multiple of 4");
  if (image.shape.pictures() > 1) refuse("a cube, an array or a volume");
  if (image.alpha == AlphaMode::kPremultiplied) refuse("premultiplied alpha");
  const std::optional<Chromaticities>& primaries = image.color.chromaticities;
  if (primaries && (!format.is_srgb() || MatchPrimaries(*primaries) != Primaries::kBt709))
    refuse("color other than sRGB");
}

class Rewriter {
 public:
  explicit Rewriter(const RewriteRequest& request)
      : request_(request), root_(ReadRoot(request.file)), chunks_(ReadChunks(request.file)) {}

  Rewritten Run() && {
    if (!request_.is_glb && !chunks_.others.empty()) Fail("it has a chunk that only a GLB can hold");
    const size_t count = ListIn(root_, "images").size();
    std::map<size_t, size_t> sources = FindConvertible(root_);
    std::erase_if(sources, [&](const auto& entry) { return !request_.images.contains(entry.second); });
    const std::map<size_t, size_t> freed =
        request_.keep_fallback ? std::map<size_t, size_t>() : FreeImages(sources);
    for (size_t at = 0; at < count; ++at) {
      const Json& image = root_["images"][at];
      if (!freed.contains(at) && image.contains("bufferView"))
        taken_views_.insert(NumberIn(image, "bufferView"));
    }
    PointTexturesAtNewImages(sources, freed);
    for (size_t at = 0; at < count; ++at) {
      Json& image = root_["images"][at];
      freed.contains(at) ? PlaceNew(image, freed.at(at)) : Keep(image, at);
    }
    if (!sources.empty()) DeclareExtensions();
    Sign();
    return Finish();
  }

 private:
  // Takes the old images from the textures. Returns those that no texture needs now, each with the image
  // whose KTX2 takes its place.
  std::map<size_t, size_t> FreeImages(const std::map<size_t, size_t>& sources) {
    const size_t count = ListIn(root_, "images").size();
    std::map<size_t, size_t> freed;
    for (const auto& [at, source] : sources) {
      Json& texture = root_["textures"][at];
      texture.erase("source");
      freed[source] = source;
      for (const char* name : kOtherFormatExtensions) {
        if (!ExtensionsOf(texture).contains(name)) continue;
        freed.try_emplace(IndexIn(texture["extensions"][name], "source", count), source);
        texture["extensions"].erase(name);
      }
    }
    for (const Json& texture : ListIn(root_, "textures")) {
      if (texture.contains("source")) freed.erase(NumberIn(texture, "source"));
      for (const Json& extension : ExtensionsOf(texture)) {
        if (extension.contains("source") && extension["source"].is_number())
          freed.erase(NumberIn(extension, "source"));
      }
    }
    return freed;
  }

  // An image that must stay gets a twin at the end of the list.
  void PointTexturesAtNewImages(const std::map<size_t, size_t>& sources,
                                const std::map<size_t, size_t>& freed) {
    std::map<size_t, size_t> twins;
    for (const auto& [at, source] : sources) {
      if (!freed.contains(source) && twins.try_emplace(source, root_["images"].size()).second) {
        Json twin = root_["images"][source];
        PlaceNew(twin, source);
        root_["images"].push_back(std::move(twin));
      }
      root_["textures"][at]["extensions"][kBasisExtension]["source"] =
          freed.contains(source) ? source : twins[source];
    }
  }

  void PlaceNew(Json& image, size_t source) {
    const NewImage& made = request_.images.at(source);
    WithErrorContext(fmt::format("image {}", source), [&] { CheckForGltf(made.ktx2); });
    image["mimeType"] = kMediaTypes[0].name;
    // What a GLB holds itself stays in it.
    if (made.path.empty() || (UriOf(image).empty() && (request_.is_glb || image.contains("bufferView"))))
      return Place(image, made.ktx2, source, kMediaTypes[0]);
    image["uri"] = ToUri(made.path);
    result_.linked.insert(made.path);
  }

  // An image that is a local file must come along.
  void Keep(Json& image, size_t index) {
    const std::string uri = UriOf(image);
    if (uri.empty() || IsRemote(uri)) return;
    const ByteView bytes = request_.load(uri);
    for (const MediaType& type : kMediaTypes) {
      if (HasText(bytes, type.offset, type.signature)) return Place(image, bytes, index, type);
    }
    Fail("{} is not converted, and is in no format that glTF allows", QuoteName(uri));
  }

  void Place(Json& image, ByteView bytes, size_t index, const MediaType& type) {
    if (!request_.is_glb && !image.contains("bufferView")) {
      const auto [entry, is_new] =
          side_names_.try_emplace(bytes.data(), fmt::format("{}.{}{}", request_.stem, index, type.extension));
      if (is_new) result_.side_files[entry->second] = Bytes(bytes.begin(), bytes.end());
      image["uri"] = ToUri(entry->second);
      return;
    }
    const size_t count = ListIn(root_, "bufferViews").size();
    size_t view = image.contains("bufferView") ? IndexIn(image, "bufferView", count) : count;
    if (!taken_views_.insert(view).second) taken_views_.insert(view = count);
    if (view == count) root_["bufferViews"].push_back(Json::object());
    replaced_views_[view] = bytes;
    image.erase("uri");
    image["bufferView"] = view;
    image["mimeType"] = type.name;
  }

  void DeclareExtensions() {
    const std::span<Json> textures = ListIn(root_, "textures");
    const auto is_gone = [&](const Json& name) {
      return std::ranges::count(kOtherFormatExtensions, name.get<std::string>()) > 0 &&
             std::ranges::none_of(textures, [&](const Json& texture) {
               return ExtensionsOf(texture).contains(name.get<std::string>());
             });
    };
    for (const std::string_view key : {"extensionsUsed", "extensionsRequired"}) {
      if (key == "extensionsRequired" && request_.keep_fallback) continue;
      Json names = Json::array();
      for (const Json& name : ListIn(root_, key)) {
        if (!is_gone(name) && name != kBasisExtension) names.push_back(name);
      }
      names.push_back(kBasisExtension);
      root_[key] = std::move(names);
    }
  }

  void Sign() {
    Json& asset = root_.at("asset");
    const std::string before = asset.value("generator", "");
    asset["generator"] = fmt::format("lintex {}{}{}", Version(), before.empty() ? "" : ", after ", before);
  }

  std::optional<ByteView> ContentOf(size_t index) {
    const Json& buffer = root_["buffers"][index];
    const std::string uri = buffer.value("uri", "");
    if (uri.empty()) return index == 0 ? chunks_.binary : std::nullopt;
    if (IsRemote(uri) && !IsDataUri(uri)) return std::nullopt;
    return IsDataUri(uri) ? ByteView(decoded_.emplace_back(DecodeDataUri(uri))) : request_.load(uri);
  }

  Rewritten Finish() {
    Bytes binary = JoinBuffers(
        root_, [&](size_t index) { return ContentOf(index); }, replaced_views_);
    const std::string name = request_.stem + ".bin";
    if (!request_.is_glb && !binary.empty()) root_["buffers"][0]["uri"] = ToUri(name);
    const std::string text = root_.dump();
    if (request_.is_glb) {
      result_.model = MakeGlb(text, binary, chunks_.others);
    } else {
      Append(result_.model, text + '\n');
      if (!binary.empty()) result_.side_files[name] = std::move(binary);
    }
    return std::move(result_);
  }

  const RewriteRequest& request_;
  Json root_;
  Chunks chunks_;
  std::set<size_t> taken_views_;  // By an image that stays, or by a new one.
  std::map<size_t, ByteView> replaced_views_;
  std::map<const uint8_t*, std::string> side_names_;
  std::list<Bytes> decoded_;
  Rewritten result_;
};

}  // namespace

Survey SurveyModel(ByteView file) {
  return WithJsonErrors([&] {
    Json root = ReadRoot(file);
    Survey survey;
    for (const Json& image : ListIn(root, "images")) survey.image_uris.push_back(UriOf(image));
    for (const auto& entry : FindConvertible(root)) survey.convertible.insert(entry.second);
    for (const Json& buffer : ListIn(root, "buffers")) {
      if (std::string uri = UriOf(buffer); !uri.empty()) survey.buffer_uris.push_back(std::move(uri));
    }
    FindUris(root, /*is_in_extension=*/false, survey.other_uris);
    return survey;
  });
}

Rewritten Rewrite(const RewriteRequest& request) {
  return WithJsonErrors([&] { return Rewriter(request).Run(); });
}

bool IsRewritten(ByteView file) {
  return AsText(file).find(R"("generator":"lintex )") != std::string_view::npos;
}

bool HasSideFile(ByteView file, const std::string& name) {
  return IsRewritten(file) &&
         AsText(file).find(fmt::format(R"("uri":"{}")", ToUri(name))) != std::string_view::npos;
}

}  // namespace lintex::gltf
