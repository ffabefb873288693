#include "pipeline/cook.h"

#include "pipeline/floor.h"
#include "pipeline/mips/ocio_output.h"
#include "pipeline/smallest.h"
#include "pipeline/streaming.h"

namespace lintex {

Recipe Cook(CookRequest request, ByteSink& sink, FileReport& report) {
  // A large PNG or JPEG file takes the same stages while it is still being decoded.
  if (std::optional<Recipe> streamed = CookAsStream(request, sink, report)) return std::move(*streamed);

  Identified texture = Identify(request, StoredMips::kAsNeeded, report);  // Decodes, and settles the usage.
  if (const std::optional<Smaller> smaller = FindSmallest(texture, request, report)) {
    sink.Begin(report);
    Write(smaller->made, smaller->recipe, sink);
    return smaller->recipe;
  }
  const FileReport identified = report;
  for (QualityFloor floor;; report = identified) {
    Recipe recipe = ChooseRecipe(texture, request, report, floor.trial());
    Prepared edited =
        Edit(CanRise(recipe) ? texture.source : std::exchange(texture.source, {}), recipe, request, report);
    const Made made = Make(std::move(edited), sink, report);  // Filters and compresses.
    if (floor.Accepts(made, recipe, report.findings)) {
      Write(made, recipe, sink);
      return recipe;
    }
  }
}

void DryRun(const CookRequest& request, FileReport& report) {
  Identified texture = Identify(request, StoredMips::kAsNeeded, report);
  if (const std::optional<Smaller> smaller = FindSmallest(texture, request, report))
    return CheckWritable(smaller->recipe.StoredInfo(), smaller->recipe.file);
  const Prepared prepared = Prepare(std::move(texture), request, report);
  if (prepared.recipe.ocio_output) {
    // Only the conversion itself can tell the values.
    ConditionThroughOcio(prepared.source, prepared.How(), report.findings);
  } else {
    SurveyValues(prepared.source, prepared.How(), report.findings);
  }
  CheckWritable(prepared.recipe.StoredInfo(), prepared.recipe.file);
}

}  // namespace lintex
