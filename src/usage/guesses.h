// The warnings about what is only a guess, each with the rule that settles it and its like.
#pragma once

#include "usage/usage.h"
#include "usage/verdict.h"

namespace lintex {

// What the files of one convention end in: a word, or the number of a numbered set. Empty if there is
// neither.
std::string SuffixOf(const Evidence& evidence);

Finding WarnOfGuessedRole(const Verdict& verdict, const Evidence& evidence);
Finding WarnOfGuessedAlpha(const Judged<AlphaContent>& alpha, const Evidence& evidence);

}  // namespace lintex
