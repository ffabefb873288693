// Takes the place of blocks/astc.cc in a build without astcenc. No AstcCodec can be made.
#include "blocks/astc.h"

#include "base/version.h"
#include "lintex/error.h"

namespace lintex::blocks {
namespace {

[[noreturn]] void RefuseAstc() { throw Error(kAstcenc.Lack("ASTC")); }

}  // namespace

void AstcCodec::Release::operator()(astcenc_context*) const {}
AstcCodec AstcCodec::ForDecoding(AstcFormat) { RefuseAstc(); }
AstcCodec AstcCodec::ForEncoding(AstcFormat, Quality) { RefuseAstc(); }
void AstcCodec::Encode(const uint8_t*, int, int, uint8_t*) { RefuseAstc(); }
void AstcCodec::Decode(const uint8_t*, int, int, uint8_t*) { RefuseAstc(); }
bool AstcCodec::IsIllegal(const uint8_t*, const uint8_t*) { RefuseAstc(); }

}  // namespace lintex::blocks
