#include "gltf/rewrite.h"

#include "base/spelling.h"
#include "base/version.h"
#include "gltf/buffers.h"
#include "gltf/data_uri.h"
#include "gltf/images.h"
#include "gltf/textures.h"

namespace lintex::gltf {
namespace {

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

std::vector<const ImageType*> FindRequiredTypes(Json& root) {
  const std::span<Json> required = ListIn(root, "extensionsRequired");
  std::vector<const ImageType*> types;
  for (const ImageType& type : ImageTypes()) {
    if (type.texture_extension != nullptr && std::ranges::count(required, Json(type.texture_extension)) > 0)
      types.push_back(&type);
  }
  return types;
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
    const std::map<size_t, size_t> freed = FreeImages(sources);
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
    result_.required_types = FindRequiredTypes(root_);
    Sign();
    return Finish();
  }

 private:
  const ImageType& TypeOfNew(size_t source) const {
    const ImageType* type = TypeOfImage(request_.images.at(source).bytes);
    if (type == nullptr) Fail("the new image {} is in no format that glTF allows", source);
    return *type;
  }

  // Takes the old images from the textures. Returns those that nothing needs now, each with the image whose
  // conversion takes its place.
  std::map<size_t, size_t> FreeImages(const std::map<size_t, size_t>& sources) {
    const size_t count = ListIn(root_, "images").size();
    const PlainlyRead plainly_read = FindPlainlyRead(root_);
    std::map<size_t, size_t> freed;
    for (const auto& [at, source] : sources) {
      Json& texture = root_["textures"][at];
      const ImageType& new_type = TypeOfNew(source);
      const bool keeps_fallback = new_type.texture_extension != nullptr &&
                                  (request_.keep_fallback || plainly_read.textures.contains(at));
      freed[source] = source;
      if (!keeps_fallback) texture.erase("source");
      for (const ImageType& type : ImageTypes()) {
        const char* name = type.texture_extension;
        if (name == nullptr || !ExtensionsOf(texture).contains(name) ||
            (keeps_fallback && &type != &new_type))
          continue;
        freed.try_emplace(IndexIn(texture["extensions"][name], "source", count), source);
        texture["extensions"].erase(name);
        if (texture["extensions"].empty()) texture.erase("extensions");
      }
    }
    for (const size_t image : plainly_read.images) freed.erase(image);
    for (const Json& texture : ListIn(root_, "textures")) {
      if (texture.contains("source")) freed.erase(NumberIn(texture, "source"));
      for (const Json& extension : ExtensionsOf(texture)) {
        if (extension.contains("source") && extension["source"].is_number())
          freed.erase(NumberIn(extension, "source"));
      }
    }
    return freed;
  }

  // A new image takes a freed place, best that of its source, and else one at the end of the list.
  void PointTexturesAtNewImages(const std::map<size_t, size_t>& sources,
                                const std::map<size_t, size_t>& freed) {
    std::map<size_t, size_t> places;
    for (const auto& [place, source] : freed) {
      if (place == source || !places.contains(source)) places[source] = place;
    }
    for (const auto& [at, source] : sources) {
      if (places.try_emplace(source, root_["images"].size()).second) {
        Json twin = root_["images"][source];
        PlaceNew(twin, source);
        root_["images"].push_back(std::move(twin));
      }
      Json& texture = root_["textures"][at];
      const char* extension = TypeOfNew(source).texture_extension;
      (extension != nullptr ? texture["extensions"][extension] : texture)["source"] = places[source];
    }
  }

  void PlaceNew(Json& image, size_t source) {
    const NewImage& made = request_.images.at(source);
    image["mimeType"] = TypeOfNew(source).media_type;
    // What a GLB holds itself stays in it.
    if (made.path.empty() || (UriOf(image).empty() && (request_.is_glb || image.contains("bufferView"))))
      return Place(image, made.bytes, fmt::format("{}", source), TypeOfNew(source));
    image["uri"] = ToUri(made.path);
    result_.linked.insert(made.path);
  }

  // An image that is a local file must come along.
  void Keep(Json& image, size_t index) {
    const std::string uri = UriOf(image);
    if (uri.empty() || IsRemote(uri)) return;
    const ByteView bytes = request_.load(uri);
    const ImageType* type = TypeOfImage(bytes);
    if (type == nullptr) Fail("{} is not converted, and is in no format that glTF allows", QuoteName(uri));
    Place(image, bytes, fmt::format("{}", index), *type);
  }

  // An image and its conversion may both be there, and be of one type.
  std::string NameSideFile(std::string number, const ImageType& type) const {
    const auto name = [&] { return fmt::format("{}.{}{}", request_.stem, number, type.file_extension); };
    while (result_.side_files.contains(name())) number.insert(0, "0");
    return name();
  }

  void Place(Json& image, ByteView bytes, std::string number, const ImageType& type) {
    if (!request_.is_glb && !image.contains("bufferView")) {
      std::string& name = side_names_[bytes.data()];
      if (name.empty()) {
        name = NameSideFile(std::move(number), type);
        result_.side_files[name].Borrow(bytes);
      }
      image["uri"] = ToUri(name);
      return;
    }
    const size_t count = ListIn(root_, "bufferViews").size();
    size_t view = image.contains("bufferView") ? IndexIn(image, "bufferView", count) : count;
    if (!taken_views_.insert(view).second) taken_views_.insert(view = count);
    if (view == count) root_["bufferViews"].push_back(Json::object());
    replaced_views_[view] = bytes;
    image.erase("uri");
    image["bufferView"] = view;
    image["mimeType"] = type.media_type;
  }

  // Those of the image types. One is required where some texture has no other image.
  void DeclareExtensions() {
    std::set<std::string> known, used, required;
    for (const ImageType& type : ImageTypes()) {
      if (type.texture_extension != nullptr) known.insert(type.texture_extension);
    }
    for (const Json& texture : ListIn(root_, "textures")) {
      std::vector<std::string> names(known.begin(), known.end());
      std::erase_if(names, [&](const std::string& name) { return !ExtensionsOf(texture).contains(name); });
      used.insert(names.begin(), names.end());
      if (names.size() == 1 && !texture.contains("source")) required.insert(names[0]);
    }
    const auto declare = [&](const char* key, std::set<std::string> missing) {
      Json names = Json::array();
      for (const Json& name : ListIn(root_, key)) {
        const std::string text = name;
        if (!known.contains(text) || used.contains(text)) names.push_back(name);
        missing.erase(text);
      }
      for (const std::string& name : missing) names.push_back(name);
      root_[key] = std::move(names);
      if (root_[key].empty()) root_.erase(key);
    };
    declare("extensionsUsed", used);
    declare("extensionsRequired", std::move(required));
  }

  void Sign() {
    Json& asset = root_.at("asset");
    const std::string before = asset.value("generator", "");
    asset["generator"] = fmt::format("lintex {}{}{}", Version(), before.empty() ? "" : ", after ", before);
  }

  std::string UriOfBuffer(size_t index) { return root_["buffers"][index].value("uri", ""); }

  bool HasContent(size_t index) {
    const std::string uri = UriOfBuffer(index);
    return uri.empty() ? index == 0 && chunks_.binary : IsDataUri(uri) || !IsRemote(uri);
  }

  ByteView ContentOf(size_t index) {
    if (const auto known = contents_.find(index); known != contents_.end()) return known->second;
    const std::string uri = UriOfBuffer(index);
    return contents_[index] = uri.empty()      ? chunks_.binary.value_or(ByteView())
                              : IsDataUri(uri) ? ByteView(result_.data_uris[index] = DecodeDataUri(uri))
                                               : request_.load(uri);
  }

  Rewritten Finish() {
    const BufferContents contents = {[&](size_t index) { return HasContent(index); },
                                     [&](size_t index) { return ContentOf(index); }};
    Pieces binary = JoinBuffers(root_, contents, replaced_views_, request_.is_glb);
    if (request_.is_glb) {
      result_.model = LayOutGlb(root_.dump(), std::move(binary), chunks_.others);
      return std::move(result_);
    }
    if (const std::string name = request_.stem + ".bin"; binary.size() > 0) {
      root_["buffers"][0]["uri"] = ToUri(name);
      result_.side_files[name] = std::move(binary);
    }
    Bytes text;
    Append(text, root_.dump() + '\n');
    result_.model.Own(std::move(text));
    return std::move(result_);
  }

  const RewriteRequest& request_;
  Json root_;
  Chunks chunks_;
  std::set<size_t> taken_views_;  // By an image that stays, or by a new one.
  std::map<size_t, ByteView> replaced_views_;
  std::map<const uint8_t*, std::string> side_names_;
  std::map<size_t, ByteView> contents_;  // Of the buffers.
  Rewritten result_;
};

}  // namespace

bool IsModelFile(const fs::path& path) { return IsListed(LowerExtension(path), ".gltf .glb"); }

Survey SurveyModel(ByteView file) {
  return WithJsonErrors([&] {
    Json root = ReadRoot(file);
    Survey survey;
    for (const Json& image : ListIn(root, "images")) survey.image_uris.push_back(UriOf(image));
    for (const auto& entry : FindConvertible(root)) survey.convertible.insert(entry.second);
    for (const Json& buffer : ListIn(root, "buffers")) {
      if (std::string uri = UriOf(buffer); !uri.empty()) survey.buffer_uris.push_back(std::move(uri));
    }
    survey.has_buffers = !ListIn(root, "buffers").empty();
    survey.required_types = FindRequiredTypes(root);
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

bool HasSideFile(ByteView model, const std::string& name, uint64_t size) {
  if (!IsRewritten(model)) return false;
  return WithJsonErrors([&] {
    Json root = ReadRoot(model);
    const auto names_it = [&](const Json& owner) {
      return owner.value("uri", "") == ToUri(name) && owner.value("byteLength", size) == size;
    };
    return std::ranges::any_of(ListIn(root, "buffers"), names_it) ||
           std::ranges::any_of(ListIn(root, "images"), names_it);
  });
}

}  // namespace lintex::gltf
