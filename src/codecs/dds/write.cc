#include "codecs/dds.h"
#include "codecs/dds/spec.h"
#include "codecs/texels/api_formats.h"
#include "codecs/texels/color_codes.h"
#include "image/grading_table.h"

namespace lintex {
namespace dds {
namespace {

constexpr PixelFormat Coded(uint32_t four_cc) { return {sizeof(PixelFormat), PixelFormat::kFourCc, four_cc}; }

PixelFormat Masked(const TexelFormat& format) {
  PixelFormat masked{sizeof(PixelFormat), PixelFormat::kRgb, 0,
                     static_cast<uint32_t>(8 * format.block_bytes)};
  if (format.fields[1].bits == 0) masked.flags = PixelFormat::kLuminance;
  if (format.has_alpha()) masked.flags |= PixelFormat::kAlphaPixels;
  if (format.fields[0].bits == 0) masked.flags = PixelFormat::kAlphaOnly;
  for (size_t c = 0; c < 4; ++c)
    masked.masks[c] = ((1U << format.fields[c].bits) - 1) << format.fields[c].offset;
  return masked;
}

std::optional<PixelFormat> LegacyPixelFormat(const TextureInfo& info) {
  const std::optional<TexelFormat> format = info.TexelFormatIn(Api::kD3d9);
  if (!format || info.shape.is_array || info.shape.layers > 1) return std::nullopt;
  if (format->bits() == 10) return std::nullopt;  // Readers disagree on which of its masks is red.
  if (!format->is_block() && !format->is_float() && format->block_bytes <= 4) return Masked(*format);
  if (info.alpha == AlphaMode::kPremultiplied) {
    if (format->packing == Packing::kBc2) return Coded(FourCc("DXT2"));
    if (format->packing == Packing::kBc3) return Coded(FourCc("DXT4"));
  }
  return Coded(format->number(Api::kD3d9).value());
}

AlphaCode CodeOf(AlphaMode alpha) {
  switch (alpha) {
    case AlphaMode::kStraight:
      break;
    case AlphaMode::kPremultiplied:
    case AlphaMode::kPremultipliedEncoded:
    case AlphaMode::kPremultipliedLinear:
      return kPremultipliedAlpha;
    case AlphaMode::kChannel:
      return kCustomAlpha;
    case AlphaMode::kNone:
      return kOpaqueAlpha;
  }
  return kStraightAlpha;
}

Tags MakeTags(const TextureInfo& info) {
  Tags tags{Tags::kSignature, TransferCode(info.transfer), PrimariesCode(info.primaries), CodeOf(info.alpha)};
  if (info.transfer.curve == Curve::kGamma) {
    tags.transfer_code = Tags::kPower;
    tags.parameter = info.transfer.gamma;
  } else if (info.transfer.curve == Curve::kPq) {
    tags.parameter = info.paper_white;
  } else if (info.transfer.curve == Curve::kLinear && info.role == Role::kUi) {
    tags.transfer_code = 0;
  }
  if (info.is_color_table) tags.table = CanBeRampTexture(info.shape) ? Tags::kRampTable : Tags::kGradingTable;
  return tags;
}

Header MakeHeader(const TextureInfo& info, const PixelFormat& format) {
  const Shape& shape = info.shape;
  const bool is_block = InfoOf(info.format).is_block();
  Header header{};
  header.size = sizeof(Header);
  header.flags = Header::kRequired | Header::kMipCount | (is_block ? Header::kLinearSize : Header::kPitch);
  header.height = shape.height;
  header.width = shape.width;
  header.pitch = static_cast<uint32_t>(is_block ? info.PictureBytes(0) : info.RowBytes(0));
  header.depth = shape.depth;
  header.levels = info.levels;
  StoreAs(reinterpret_cast<uint8_t*>(header.reserved), MakeTags(info));
  header.format = format;
  header.caps = Header::kTexture;
  if (info.levels > 1) header.caps |= Header::kComplex | Header::kMipmap;
  if (shape.faces == 6) {
    header.caps |= Header::kComplex;
    header.caps2 = Header::kCube | Header::kAllFaces;
  } else if (shape.dimensions == Dimensions::k3d) {
    header.flags |= Header::kDepth;
    header.caps |= Header::kComplex;
    header.caps2 = Header::kVolume;
  }
  return header;
}

Dx10Header MakeDx10Header(const TextureInfo& info) {
  const TexelFormat format = WritableFormat(Api::kDxgi, info);
  const Shape& shape = info.shape;
  Dx10Header header{format.number(Api::kDxgi).value(), Dx10Header::k2d};
  if (shape.dimensions == Dimensions::k1d && !format.is_block()) header.dimension = Dx10Header::k1d;
  if (shape.dimensions == Dimensions::k3d) header.dimension = Dx10Header::k3d;
  if (shape.faces == 6) header.flags = Dx10Header::kCube;
  header.layers = shape.layers;
  // D3DX refuses any alpha mode, so only the one is written that a reader must not miss.
  if (info.alpha == AlphaMode::kPremultiplied) header.alpha_code = kPremultipliedAlpha;
  return header;
}

}  // namespace
}  // namespace dds

bool FitsLegacyDdsHeader(const TextureInfo& info) { return dds::LegacyPixelFormat(info).has_value(); }

FileLayout LayOutDds(const TextureInfo& info, DdsHeader header) {
  const Shape& shape = info.shape;
  if (shape.dimensions == Dimensions::k3d && shape.layers > 1) {
    Fail("DDS cannot hold an array of volumes; --container ktx2 can");
  }
  auto legacy = header == DdsHeader::kLegacy ? dds::LegacyPixelFormat(info) : std::nullopt;
  if (legacy && info.exact_format && info.exact_format->is_srgb())
    legacy->flags |= dds::PixelFormat::kSrgbCurve;
  FileLayout layout;
  Append(layout.header, dds::kMagic);
  AppendLittle(layout.header, dds::MakeHeader(info, legacy.value_or(dds::Coded(FourCc("DX10")))));
  if (!legacy) AppendLittle(layout.header, dds::MakeDx10Header(info));

  layout.size = layout.header.size();
  layout.offsets.resize(info.levels);
  // Each face of each layer has its whole chain in one run.
  for (int chain = 0; chain < shape.layers * shape.faces; ++chain) {
    for (int level = 0; level < info.levels; ++level) {
      for (int slice = 0; slice < shape.AtLevel(level).depth; ++slice) {
        layout.offsets[level].push_back(layout.size);
        layout.size += info.PictureBytes(level);
      }
    }
  }
  return layout;
}

}  // namespace lintex
