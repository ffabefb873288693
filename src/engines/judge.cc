#include "engines/judge.h"

#include <bit>

#include "codecs/dds.h"
#include "image/pixel_facts.h"

namespace lintex {
namespace {

bool IsArray(const Shape& shape) { return shape.is_array || shape.layers > 1; }

bool TakesShape(const Loader& loader, const Shape& shape) {
  if (shape.depth > 1) return !IsArray(shape) && loader.Has(kTakesVolumes);
  if (shape.faces > 1) return loader.Has(IsArray(shape) ? kTakesCubeArrays : kTakesCubes);
  return !IsArray(shape) || loader.Has(kTakesArrays);
}

bool IsDxt2OrDxt4(const TextureFile& file) {
  return file.has_legacy_header && file.is_premultiplied &&
         (file.format.packing == Packing::kBc2 || file.format.packing == Packing::kBc3);
}

bool TakesHeader(const Loader& loader, const TextureFile& file) {
  if (file.container == Container::kDds) {
    return loader.Has(file.has_legacy_header ? kTakesLegacyHeader : kTakesDx10Header) &&
           !(loader.Has(kNeedsStraightAlpha) && IsDxt2OrDxt4(file));
  }
  return !(loader.Has(kNeedsLittleEndian) && file.is_big_endian) &&
         (!loader.Has(kNeedsFilamentType) || file.has_filament_type);
}

Obstacle FindObstacle(const EngineInfo& engine, const Loader& loader, const TextureFile& file) {
  using enum Obstacle;
  const Shape& shape = file.shape;
  const auto is_pow2 = [](int side) { return std::has_single_bit(static_cast<unsigned>(side)); };
  const bool has_mips = file.levels > 1;
  if (loader.container != file.container) return kContainer;
  if (!loader.Lists(file.format)) return kFormat;
  if (!TakesHeader(loader, file)) return kHeader;
  if (!TakesShape(loader, shape)) return kShape;
  if ((file.supercompression == Supercompression::kZstd && !loader.Has(kTakesZstd)) ||
      (file.supercompression == Supercompression::kZlib && !loader.Has(kTakesZlib)))
    return kSupercompression;
  if (std::max({shape.width, shape.height, shape.depth}) > engine.largest_side) return kTooLarge;
  if (loader.Has(kNeedsTwoRows) && shape.height == 1 && shape.depth == 1) return kOneRow;
  if (loader.Has(kNeedsOneLevel) && has_mips) return kMips;
  if (loader.Has(kNeedsPow2ForMips) && has_mips && !(is_pow2(shape.width) && is_pow2(shape.height)))
    return kNotPow2;
  if (loader.Has(kNeedsWholeBlocks) &&
      (shape.width % file.format.block_width != 0 || shape.height % file.format.block_height != 0))
    return kPartialBlocks;
  if (loader.Has(kNeedsFullChain) && has_mips && file.levels != shape.FullChainLevels()) return kPartialChain;
  return kNone;
}

std::string_view NameOfShape(const Shape& shape) {
  if (shape.depth > 1) return IsArray(shape) ? "an array of volumes" : "a volume";
  if (shape.faces > 1) return IsArray(shape) ? "an array of cubes" : "a cube";
  return "an array";
}

std::string_view NameOfHeader(const TextureFile& file) {
  if (IsDxt2OrDxt4(file)) return "with premultiplied alpha";
  if (file.container == Container::kDds)
    return file.has_legacy_header ? "with the legacy header" : "with the DX10 header";
  return file.is_big_endian ? "that are big-endian" : "that its own tools did not write";
}

// Luminance and Basis Universal repeat their one channel in green and blue, and so do the readers of images.
bool LeavesGreenEmpty(const TextureFile& file) {
  const bool is_luminance = file.has_legacy_header && !file.format.is_block() && !file.format.is_float();
  return file.format.channels() == 1 && !is_luminance && !file.format.is_basis();
}

}  // namespace

TextureFile FileToWrite(const TextureInfo& info, const FileStyle& style) {
  TextureFile file = {.container = style.container,
                      .shape = info.shape,
                      .levels = info.levels,
                      .supercompression = style.basis_lz ? Supercompression::kBasisLz
                                          : style.zstd   ? Supercompression::kZstd
                                                         : Supercompression::kNone,
                      .has_legacy_header = style.dds_legacy && FitsLegacyDdsHeader(info),
                      .is_premultiplied = info.alpha == AlphaMode::kPremultiplied};
  // An engine makes RGBA of any image.
  const std::optional<Api> api = file.has_legacy_header ? Api::kD3d9 : InfoOf(style.container).api;
  file.format = (api ? info.TexelFormatIn(*api) : std::nullopt).value_or(InfoOf(info.format).texel);
  if (style.omits_srgb) file.format = WithoutSrgb(file.format);
  // DDS cannot say that one layer is an array.
  if (style.container == Container::kDds) file.shape.is_array = false;
  return file;
}

TextureFile FileAsRead(const SourceImage& source) {
  TextureFile file = {.container = source.file_type == FileType::kDds    ? Container::kDds
                                   : source.file_type == FileType::kKtx  ? Container::kKtx
                                   : source.file_type == FileType::kAstc ? Container::kAstc
                                                                         : Container::kKtx2,
                      .format = source.stored_format.value(),
                      .shape = source.shape,
                      .levels = source.stored_levels,
                      .supercompression = source.supercompression,
                      .has_legacy_header = source.has_legacy_header,
                      .is_premultiplied = source.alpha == AlphaMode::kPremultiplied,
                      .is_big_endian = source.is_big_endian,
                      .has_filament_type = source.has_filament_type,
                      .is_rearranged = source.was_rearranged};
  // DDS has one name for BC1, with and without alpha.
  if (file.container == Container::kDds && file.format.packing == Packing::kBc1 &&
      AllTexelsAre(source, TexelTrait::kOpaque))
    file.format = FindTexelFormat(Api::kDxgi, Format::kBc1, 3, file.format.is_srgb()).value();
  return file;
}

bool Judgment::IsBetterThan(const Judgment& other) const {
  const auto rank = [](const Judgment& one) {
    return std::pair(one.LoadsAtSomeSize() && !one.HasFlaw(), one.obstacle);
  };
  return rank(*this) > rank(other);
}

Judgment JudgeFile(const EngineInfo& engine, const TextureFile& file) {
  Judgment best;
  for (const Loader& loader : engine.loaders) {
    if (const Judgment judgment = {FindObstacle(engine, loader, file), &loader}; judgment.IsBetterThan(best))
      best = judgment;
  }
  return best;
}

std::string DescribeObstacle(const EngineInfo& engine, const TextureFile& file, Obstacle obstacle) {
  const std::string_view name = engine.name, container = Name(file.container);
  const std::string format = file.format.Name();
  const Shape& shape = file.shape;
  switch (obstacle) {
    case Obstacle::kContainer:
      return fmt::format("{} loads no {} files", name, container);
    case Obstacle::kFormat:
      return fmt::format("{} does not load {} from {} files", name, format, container);
    case Obstacle::kHeader:
      return fmt::format("{} does not load {} from {} files {}", name, format, container, NameOfHeader(file));
    case Obstacle::kShape:
      return fmt::format("{} does not load {} in {} from {} files", name, NameOfShape(shape), format,
                         container);
    case Obstacle::kSupercompression:
      return fmt::format("{} does not load {} under {}", name, format,
                         file.supercompression == Supercompression::kZstd ? "Zstandard" : "zlib");
    case Obstacle::kTooLarge:
      return fmt::format("{} loads at most {} texels a side, and this is {}x{}", name, engine.largest_side,
                         shape.width, shape.height);
    case Obstacle::kOneRow:
      return fmt::format("{} makes a 1D texture of a single row, which its materials do not take", name);
    case Obstacle::kMips:
      return fmt::format("{} loads only one level of such a {} file, and this has {}", name, container,
                         file.levels);
    case Obstacle::kNotPow2:
      return fmt::format(
          "{} loads the mips of a {} file only if its sides are powers of two, and this is {}x{}", name,
          container, shape.width, shape.height);
    case Obstacle::kPartialBlocks:
      return fmt::format("{} loads {} only in whole blocks of {}x{}, and this is {}x{}", name, format,
                         file.format.block_width, file.format.block_height, shape.width, shape.height);
    case Obstacle::kPartialChain:
      return fmt::format("{} loads one level or all, and this has {} of {}", name, file.levels,
                         shape.FullChainLevels());
    case Obstacle::kNone:
      break;
  }
  throw std::logic_error("no obstacle");
}

std::string DescribeMisreading(const EngineInfo& engine, const TextureFile& file, const Judgment& judgment,
                               const TextureUse& use) {
  const std::string format = file.format.Name();
  if (judgment.HasFlaw())
    return fmt::format("it is {} in {}, and {} {}", format, Name(file.container), engine.name,
                       judgment.loader->flaw);
  if (file.is_rearranged)
    return fmt::format(
        "its header gives its channels or rows an order of their own, and {} takes them as they lie",
        engine.name);
  if (!engine.materials) return "";
  const Materials& materials = *engine.materials;
  const Channel read = use.is_occlusion_or_height ? materials.occlusion : materials.roughness;
  if (use.role == Role::kData && LeavesGreenEmpty(file) && read != Channel::kRed && !use.is_read_in_red) {
    return fmt::format("{} has only red, and the materials of {} read {} in green, where they get 0", format,
                       engine.name, use.is_occlusion_or_height ? "such a map" : "roughness");
  }
  if (use.role != Role::kNormal) return "";
  if (file.format.is_signed())
    return fmt::format("{} holds -1 to 1, and the materials of {} take a normal for 2 * texel - 1", format,
                       engine.name);
  if (file.format.channels() == 2 && !materials.rebuild_z)
    return fmt::format("{} has no Z, and the materials of {} do not rebuild it", format, engine.name);
  const bool reads_x_in_alpha = materials.take_bc3_for_dxt5nm && file.format.packing == Packing::kBc3;
  if (reads_x_in_alpha == use.has_x_in_alpha) return "";
  return fmt::format("the materials of {} read the X of a normal map in {} from {}, and this has it in {}",
                     engine.name, format, reads_x_in_alpha ? "alpha" : "red",
                     reads_x_in_alpha ? "red" : "alpha");
}

}  // namespace lintex
