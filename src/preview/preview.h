// A web page that shows what convert would make of each texture.
#pragma once

#include "plan/targets.h"

namespace lintex {

struct PreviewOutput {
  fs::path page;
  bool is_site = false;  // The pictures lie whole in a folder beside the page. Else it is one small file.
};

// A name that ends in .html is one file, and a folder is a site. Throws UsageError for anything else.
PreviewOutput PreviewOutputAt(const fs::path& path);

// Converts in memory; the job needs no output. The report is as Inspect's, with the findings of converting
// and of checking each source.
Report WritePreview(JobPlan whole, const PreviewOutput& output);

}  // namespace lintex
