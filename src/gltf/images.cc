#include "gltf/images.h"

#include "codecs/ktx2.h"

namespace lintex::gltf {
namespace {

constexpr ImageType kImageTypes[] = {
    {1, "KTX 20", "image/ktx2", ".ktx2", kBasisExtension, true},
    {1, "PNG", "image/png", ".png", nullptr, true},
    {0, "\xFF\xD8\xFF", "image/jpeg", ".jpg", nullptr, true},
    {8, "WEBP", "image/webp", ".webp", "EXT_texture_webp", true},
    {4, "ftypavi", "image/avif", ".avif", "EXT_texture_avif", false},
    {0, "DDS ", "image/vnd-ms.dds", ".dds", "MSFT_texture_dds", false},
};

void CheckBasis(ByteView ktx2) {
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

}  // namespace

std::span<const ImageType> ImageTypes() { return kImageTypes; }

const ImageType* TypeOfImage(ByteView file) {
  for (const ImageType& type : kImageTypes) {
    if (HasText(file, type.offset, type.signature)) return &type;
  }
  return nullptr;
}

const ImageType* TypeOfExtension(std::string_view file_extension) {
  for (const ImageType& type : kImageTypes) {
    if (type.file_extension == (file_extension == ".jpeg" ? ".jpg" : file_extension)) return &type;
  }
  return nullptr;
}

void CheckImage(ByteView file) {
  if (TypeOfImage(file) == nullptr) Fail("it is in no format that glTF allows");
  if (IsKtx2(file)) CheckBasis(file);
}

}  // namespace lintex::gltf
