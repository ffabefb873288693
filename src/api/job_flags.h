// The one table of the flags that set a job, which the command line and the C interface share. What they set
// must outlive them.
#pragma once

#include "api/argument.h"
#include "lintex/convert.h"

namespace lintex {

// Whether a command makes textures of files, only reads sources, or makes one texture in memory.
enum class JobScope { kOutputs, kSources, kMemory };

// Those that such a command has a use for, with the texture options.
std::vector<Argument> JobFlags(Job& into, JobScope scope);

Argument OutputFlag(Job& into, std::string value, std::string help);

// For build systems and farms. It starts the job's cache as LINTEX_CACHE says, and where `no_cache` gets set,
// the caller clears it.
std::vector<Argument> BuildFlags(Job& into, bool& no_cache);

// --red, --green, --blue and --alpha.
std::vector<Argument> PackFlags(Job& into);

// check's --engine.
Argument EngineToCheckFlag(Job& job);

}  // namespace lintex
