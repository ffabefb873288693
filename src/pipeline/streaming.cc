#include "pipeline/streaming.h"

#include "base/text.h"
#include "codecs/decode.h"
#include "pipeline/edits/edit.h"
#include "pipeline/floor.h"
#include "pipeline/recipe/alpha.h"
#include "pipeline/source/neighbors.h"

namespace lintex {
namespace {

// From this on, the memory that is saved is worth the risk of doing slow work twice. Smaller files are
// streamed only to overlap quick work with decoding, and in a batch other files fill those gaps at no cost.
constexpr uint64_t kHugeTexels = 1 << 25;

// Makes `input` give the bytes that it has loaded, and returns them. They are empty for a decoded image.
ByteView LoadAhead(CookInput& input) {
  const auto data = std::make_shared<InputData>(input.load());
  input.load = [data] { return std::move(*data); };
  if (const Buffer* owned = std::get_if<Buffer>(data.get())) return owned->view();
  const ByteView* borrowed = std::get_if<ByteView>(data.get());
  return borrowed != nullptr ? *borrowed : ByteView();
}

// Empty if a stage needs the whole image.
std::optional<Prepared> PrepareStreamed(const SourceImage& source, RowStream& stream, CookRequest request,
                                        FileReport& report) {
  if (MustBeTurned(source, request.inputs.front())) return std::nullopt;
  request.inputs.front().load = [&source] { return InputData(source); };
  Identified texture = Identify(request, StoredMips::kAsNeeded, report);
  std::vector<Finding> repeated_later;
  if (ResolveInputAlpha(source, texture.role, request.options, repeated_later) == AlphaMode::kPremultiplied)
    return std::nullopt;
  const Recipe recipe = ChooseRecipe(texture, request, report);
  if (recipe.goal.smallest > 0 || HasEdits(source, recipe) || ReadsNeighbors(request, source.shape, recipe) ||
      !ReadsRowsOnce(source.pixels.layout(), recipe))
    return std::nullopt;
  Prepared prepared = Edit(std::move(texture.source), recipe, request, report);
  prepared.stream = &stream;
  return prepared;
}

// Empty also where the guess leads to a texture that cannot be made, since the true pixels may not. This
// reads and writes nothing, so no other error is hidden.
std::optional<Prepared> PrepareByGuess(RowStream& stream, CookRequest request, FileReport& report) {
  // The first rows say little of alpha, and a doubtful one mostly turns out to be opacity.
  request.options.default_alpha = request.options.default_alpha.value_or(AlphaMode::kStraight);
  try {
    std::optional<Prepared> guess = PrepareStreamed(stream.GuessedSource(), stream, request, report);
    if (guess) CheckWritable(guess->recipe.StoredInfo(), guess->recipe.file);
    return guess;
  } catch (const Error&) {
    return std::nullopt;
  }
}

bool IsWorthTheGuess(const Prepared& guess, Confidence confidence) {
  const bool is_quick = !guess.recipe.compression && IsLaidOut(guess.recipe.file);
  return guess.source.shape.texels() >= kHugeTexels || (is_quick && confidence == Confidence::kHigh);
}

// What can be seen of a texture matters only to an encoder that loses something.
bool GiveSameFile(Recipe guess, const Recipe& truth) {
  if (!truth.compression && !IsLossy(truth.file)) guess.visibility = truth.visibility;
  return guess == truth;
}

std::optional<Recipe> Stream(RowDecoder& decoder, const CookRequest& request, ByteSink& sink,
                             FileReport& report) {
  RowStream stream(decoder);
  if (decoder.has_given_up()) return std::nullopt;
  FileReport guessed = report;
  const std::optional<Prepared> guess = PrepareByGuess(stream, request, guessed);
  if (!guess || !IsWorthTheGuess(*guess, guessed.confidence)) return std::nullopt;
  guessed.findings.clear();  // They may be untrue, and must not stop the work under --strict.
  Made made = Make(*guess, sink, guessed);
  if (decoder.has_given_up()) return std::nullopt;

  const std::optional<Prepared> truth = PrepareStreamed(stream.KnownSource(), stream, request, report);
  if (!truth) return std::nullopt;
  if (GiveSameFile(guess->recipe, truth->recipe)) {
    report.findings.insert(report.findings.end(), guessed.findings.begin(), guessed.findings.end());
    report.psnr = guessed.psnr;
    report.visible_psnr = guessed.visible_psnr;
    report.mean_angle = guessed.mean_angle;
    if (made.texture) report.gpu_bytes = made.texture->info.GpuBytes();
  } else {
    made = {};
    made = Make(*truth, sink, report);
  }
  if (!QualityFloor().Accepts(made, truth->recipe, report.findings)) return std::nullopt;
  Write(made, truth->recipe, sink);
  return truth->recipe;
}

}  // namespace

std::optional<Recipe> CookAsStream(CookRequest& request, ByteSink& sink, FileReport& report) {
  const auto tiles = std::ranges::count(request.inputs, InputSlot::kTile, &CookInput::slot);
  if (std::ssize(request.inputs) != 1 + tiles || !std::holds_alternative<OnePicture>(request.assembly) ||
      RearrangesSource(request.options))
    return std::nullopt;
  CookInput& input = request.inputs.front();
  if (input.kept) return std::nullopt;
  const ByteView bytes = LoadAhead(input);
  const std::string extension = LowerExtension(PathFromUtf8(input.name));
  if (EstimateDecodedSize(bytes, extension).texels < (request.is_alone ? kLeastStreamedTexels : kHugeTexels))
    return std::nullopt;
  const std::unique_ptr<RowDecoder> decoder = OpenImageRows(bytes, extension, {request.limits, request.simd});
  if (!decoder || IsAlwaysHeld(decoder->shape)) return std::nullopt;
  const FileReport untouched = report;
  std::optional<Recipe> recipe = Stream(*decoder, request, sink, report);
  if (!recipe) report = untouched;
  return recipe;
}

}  // namespace lintex
