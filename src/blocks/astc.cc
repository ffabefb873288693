#include "blocks/astc.h"

#include <astcenc.h>

#include "base/bytes.h"

namespace lintex::blocks {
namespace {

constexpr astcenc_swizzle kIdentity = {ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};

void Check(astcenc_error status) {
  if (status == ASTCENC_ERR_OUT_OF_MEM) throw std::bad_alloc();
  if (status != ASTCENC_SUCCESS) Fail("the ASTC library failed: {}", astcenc_get_error_string(status));
}

astcenc_profile ProfileOf(AstcProfile profile) {
  if (profile == AstcProfile::kFloat) return ASTCENC_PRF_HDR;
  return profile == AstcProfile::kSrgbUnorm ? ASTCENC_PRF_LDR_SRGB : ASTCENC_PRF_LDR;
}

astcenc_image Describe(AstcProfile profile, int width, int height, void** slice) {
  return {static_cast<unsigned>(width), static_cast<unsigned>(height), 1,
          profile == AstcProfile::kFloat ? ASTCENC_TYPE_F16 : ASTCENC_TYPE_U8, slice};
}

// For one thread. Version 5.4 added a parameter, for a context whose tables are to be shared.
template <typename... Parent>
astcenc_error AllocateContext(astcenc_error (*allocate)(const astcenc_config*, unsigned, astcenc_context**,
                                                        Parent...),
                              const astcenc_config& config, astcenc_context** context) {
  return allocate(&config, 1, context, Parent{}...);
}

}  // namespace

void AstcCodec::Release::operator()(astcenc_context* context) const { astcenc_context_free(context); }

AstcCodec::AstcCodec(AstcFormat format, float effort, unsigned flags) : format_(format) {
  astcenc_config config;
  Check(astcenc_config_init(ProfileOf(format.profile), format.block_width, format.block_height, 1, effort,
                            flags, &config));
  astcenc_context* context = nullptr;
  Check(AllocateContext(astcenc_context_alloc, config, &context));
  context_.reset(context);
}

AstcCodec AstcCodec::ForDecoding(AstcFormat format) {
  return {format, ASTCENC_PRE_FASTEST, ASTCENC_FLG_DECOMPRESS_ONLY};
}

AstcCodec AstcCodec::ForEncoding(AstcFormat format, Quality quality) {
  const float effort = quality == Quality::kFast      ? ASTCENC_PRE_FAST
                       : quality == Quality::kDefault ? ASTCENC_PRE_MEDIUM
                                                      : ASTCENC_PRE_THOROUGH;
  return {format, effort, ASTCENC_FLG_SELF_DECOMPRESS_ONLY};
}

size_t AstcCodec::BlockBytes(int width, int height) const {
  return size_t{kAstcBlockBytes} * DivideUp(width, format_.block_width) *
         DivideUp(height, format_.block_height);
}

void AstcCodec::Encode(const uint8_t* texels, int width, int height, uint8_t* blocks) {
  void* slice = const_cast<uint8_t*>(texels);  // The library has one image type for reading and writing.
  astcenc_image image = Describe(format_.profile, width, height, &slice);
  Check(astcenc_compress_image(context_.get(), &image, &kIdentity, blocks, BlockBytes(width, height), 0));
}

void AstcCodec::Decode(const uint8_t* blocks, int width, int height, uint8_t* texels) {
  void* slice = texels;
  astcenc_image image = Describe(format_.profile, width, height, &slice);
  Check(astcenc_decompress_image(context_.get(), blocks, BlockBytes(width, height), &image, &kIdentity, 0));
}

bool AstcCodec::IsIllegal(const uint8_t* block, const uint8_t* texels) {
  const bool is_ldr = format_.profile != AstcProfile::kFloat;
  if (is_ldr) {
    // Analyzing a block is slow, and only those that show the error color need it.
    constexpr uint32_t kMagenta = 0xFFFF00FF;
    bool has_magenta = false;
    for (int i = 0; i < format_.block_width * format_.block_height; ++i)
      has_magenta |= LoadAs<uint32_t>(texels + 4 * i) == kMagenta;
    if (!has_magenta) return false;
    constexpr uint16_t kHdrVoidExtent = 0x3FC;  // In the low ten bits.
    if ((LoadAs<uint16_t>(block) & 0x3FF) == kHdrVoidExtent) return true;
  }
  astcenc_block_info info{};
  Check(astcenc_get_block_info(context_.get(), block, &info));
  return info.is_error_block || (is_ldr && info.is_hdr_block);
}

}  // namespace lintex::blocks
