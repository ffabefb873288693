// What the outputs of a run were made from, for Make and Ninja.
#pragma once

#include <string>

#include "plan/keys.h"
#include "plan/targets.h"

namespace lintex {

struct DepfileOptions {
  // If set, there is one rule, for this file. It also lists the folders that were listed and all the
  // materials that were read, so that a new file or a new use is noticed. Otherwise each output has a rule.
  fs::path target;
  fs::path input_list;       // The file that named the inputs, if one did.
  bool is_for_make = false;  // Where that is known. Otherwise the text suits both Make and Ninja.
};

struct Depfile {
  std::string text;
  std::vector<std::string> unfit_for_make;  // Names that Make cannot take, however they are spelled.
};

Depfile MakeDepfile(const JobPlan& whole, const InputReads& reads, const DepfileOptions& options);

}  // namespace lintex
