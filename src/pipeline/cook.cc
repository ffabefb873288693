#include "pipeline/cook.h"

#include "pipeline/mips/ocio_output.h"
#include "pipeline/streaming.h"

namespace lintex {

void Cook(CookRequest request, ByteSink& sink, FileReport& report) {
  // A large PNG or JPEG file takes the same stages while it is still being decoded.
  if (CookAsStream(request, sink, report)) return;

  Identified texture = Identify(request, StoredMips::kAsNeeded, report);  // Decodes, and settles the usage.
  const Recipe recipe = ChooseRecipe(texture, request, report);
  Prepared edited = Edit(std::move(texture.source), recipe, request, report);
  Finish(std::move(edited), sink, report);  // Filters, compresses and writes.
}

void DryRun(const CookRequest& request, FileReport& report) {
  const Prepared prepared = Prepare(Identify(request, StoredMips::kAsNeeded, report), request, report);
  if (prepared.recipe.ocio_output) {
    // Only the conversion itself can tell the values.
    ConditionThroughOcio(prepared.source, prepared.How(), report.findings);
  } else {
    SurveyValues(prepared.source, prepared.How(), report.findings);
  }
  CheckWritable(prepared.recipe.StoredInfo(), prepared.recipe.file);
}

}  // namespace lintex
