#include "pipeline/streaming.h"

#include "base/text.h"
#include "codecs/decode.h"

namespace lintex {
namespace {

// Below this, guessing costs more time than the overlap saves. In a batch, other files fill the gaps at no
// cost.
constexpr uint64_t kLeastStreamedTexels = 1 << 20;
// From this on, the memory that is saved is worth the risk of doing slow work twice.
constexpr uint64_t kHugeTexels = 1 << 25;

// Makes `input` give the bytes that it has loaded, and returns them. They are empty for a decoded image.
ByteView LoadAhead(CookInput& input) {
  const auto data = std::make_shared<InputData>(input.load());
  input.load = [data] { return std::move(*data); };
  if (const Buffer* owned = std::get_if<Buffer>(data.get())) return owned->view();
  const ByteView* borrowed = std::get_if<ByteView>(data.get());
  return borrowed != nullptr ? *borrowed : ByteView();
}

bool Stream(RowDecoder& decoder, CookRequest request, ByteSink& sink, FileReport& report) {
  PixelStream stream(decoder);
  request.inputs.front().load = [&] { return InputData(decoder.Describe(stream.AsImage())); };
  const auto prepare = [&](FileReport& of) {
    return Prepare(Identify(request, StoredMips::kAsNeeded, of), request, of);
  };

  FileReport guessed = report;
  Prepared guess = prepare(guessed);
  const Recipe recipe = guess.recipe;
  const bool is_quick = !recipe.compression && IsLaidOut(recipe.file);
  if (decoder.shape.texels() < kHugeTexels && (!is_quick || guessed.confidence != Confidence::kHigh))
    return false;
  guessed.findings.clear();  // They may be untrue, and must not stop the work under --strict.
  Finish(std::move(guess), sink, guessed);

  FileReport settled = report;
  if (Prepared truth = prepare(settled); truth.recipe != recipe) {
    Finish(std::move(truth), sink, settled);
  } else {
    settled.findings.insert(settled.findings.end(), guessed.findings.begin(), guessed.findings.end());
    settled.psnr = guessed.psnr;
    settled.mean_angle = guessed.mean_angle;
  }
  report = std::move(settled);
  return true;
}

}  // namespace

bool CookAsStream(CookRequest& request, ByteSink& sink, FileReport& report) {
  if (request.inputs.size() != 1 || !std::holds_alternative<OnePicture>(request.assembly)) return false;
  CookInput& input = request.inputs.front();
  const ByteView bytes = LoadAhead(input);
  const std::string extension = LowerExtension(PathFromUtf8(input.name));
  if (EstimateDecodedSize(bytes, extension).texels < (request.is_alone ? kLeastStreamedTexels : kHugeTexels))
    return false;
  try {
    const std::unique_ptr<RowDecoder> decoder =
        OpenImageRows(bytes, extension, {request.limits, request.simd});
    return decoder && Stream(*decoder, request, sink, report);
  } catch (const NeedsWholeImage&) {
    return false;
  } catch (const Error&) {
    return false;  // It may rest on a guess. If not, the whole image meets it again.
  }
}

}  // namespace lintex
