#include "options/job_checks.h"

#include "base/words.h"
#include "options/option_table.h"
#include "options/pack_parts.h"

namespace lintex {

void ValidateLimits(const Limits& limits) {
  if (limits.side == 0 || limits.texels == 0) FailUsage("a limit of 0 would refuse every image");
}

void ValidateJob(const Job& job) {
  ValidateOptions(job.options);
  ValidateLimits(job.limits);
  CheckEnumerator(job.simd);
  if (job.threads < 0 || job.threads > kMaxThreads)
    FailUsage("threads: {} is not from 1 to {}, or 0 for all cores", job.threads, kMaxThreads);
  if (!job.pack.empty()) {
    ValidatePack(job.pack);
    if (!job.inputs.empty() || job.cubemap || job.array || job.volume)
      FailUsage(
          "a pack takes its files from its channels, so it cannot go with other inputs, --cubemap, --array "
          "or --volume");
  }
  if (job.envmap && (!job.pack.empty() || job.array || job.volume || job.models))
    FailUsage("an environment map cannot go with a pack, --array, --volume or --models");
  if (std::ranges::count(job.targets, "") > 0) FailUsage("--target: a name is empty");
  if (job.memory == 0) FailUsage("memory: 0 bytes hold no texture");
}

}  // namespace lintex
