#include "plan/pipes.h"

#include <algorithm>

#include "codecs/decode.h"
#include "os/file.h"
#include "os/status.h"

namespace lintex {
namespace {

// `stream` is for messages.
void CheckIsOneTexture(const Job& job, std::string_view stream) {
  const bool is_joined = job.cubemap || job.array || job.volume;
  for (const fs::path& input : job.inputs) {
    if (IsModelExtension(LowerExtension(input)))
      FailUsage("{} takes one texture, and {} is a model", stream, ToUtf8(input));
    if (!is_joined && os::IsFolder(input))
      FailUsage("{} takes one texture, and {} is a folder", stream, ToUtf8(input));
  }
  if (!is_joined && job.inputs.size() > 1)
    FailUsage("{} takes one texture, and there are {} inputs; --cubemap, --array or --volume would join them",
              stream, job.inputs.size());
  for (const auto& [is_given, flag] :
       {std::pair{job.prune, "--prune"}, {job.models, "--models"}, {job.shard.has_value(), "--shard"}}) {
    if (is_given) FailUsage("{} takes one texture, and so cannot go with {}", stream, flag);
  }
}

}  // namespace

void Pipes::TakeFrom(Job& job, const fs::path& name) {
  const auto readers = std::ranges::count_if(job.inputs, IsStandardStream);
  if (readers > 1) FailUsage("standard input holds one image, and - is given {} times", readers);
  if (readers == 0 && !name.empty()) FailUsage("--name names standard input, and no input is -");
  if (readers == 1) {
    if (name.empty())
      FailUsage("standard input needs --name FILE, such as wall_normal.png, to tell its role and its rules");
    if (!name.has_filename() || os::IsFolder(name)) FailUsage("--name {} is a folder", ToUtf8(name));
    if (!IsStandardStream(name) && std::ranges::count(job.inputs, name) > 0)
      FailUsage("--name {} is another of the inputs too", ToUtf8(name));
    std::ranges::replace_if(job.inputs, IsStandardStream, name);
    CheckIsOneTexture(job, "standard input");
    name_ = name;
    limits_ = job.limits;
  }
  if (IsStandardStream(job.output)) {
    CheckIsOneTexture(job, "standard output");
    job.output.clear();
    output_ = std::make_shared<Bytes>();
  }
}

void Pipes::ReadInput() {
  const auto bytes = std::make_shared<Bytes>();
  input_ = bytes;
  const std::string extension = LowerExtension(name_);
  try {
    os::ReadStandardInputInBlocks([&](ByteView block) {
      Append(*bytes, block);
      // So that an endless stream which is no image fails at once.
      if (bytes->size() >= kImageStartBytes)
        CheckImageStart(ByteView(*bytes).first(kImageStartBytes), bytes->size(), extension, limits_);
    });
    if (bytes->empty()) Fail("standard input is empty");
  } catch (const Error& error) {
    input_error_ = error.what();
  }
}

void Pipes::ConnectInput(Plan& plan) {
  if (!has_input()) return;
  if (!input_) ReadInput();
  plan.output_is_file = true;  // The state of a folder goes by files, so it is left as it is.
  for (Node* node : plan.Nodes()) {
    for (NodeInput& input : node->inputs) {
      if (input.source.path.lexically_normal() != name_.lexically_normal()) continue;
      input.source.piped = input_;
      if (node->error.empty()) node->error = input_error_;
    }
  }
}

void Pipes::Connect(JobPlan& whole) {
  if (has_output()) {
    if (whole.targets.size() > 1) FailUsage("standard output takes one texture, and so one target");
    auto& [job, plan] = whole.targets.front();
    const std::vector<Node*> nodes = plan.Nodes();
    if (nodes.size() != 1) FailUsage("standard output takes one texture, and the job has {}", nodes.size());
    job.output = "-";
    nodes.front()->output = {.path = job.output, .memory = output_};
  }
  for (TargetPlan& target : whole.targets) ConnectInput(target.plan);
}

}  // namespace lintex
