#include "plan/engine_container.h"

#include <set>

#include "engines/choice.h"
#include "os/status.h"
#include "pipeline/recipe/storage.h"
#include "pipeline/source/identify.h"
#include "plan/footprint.h"
#include "usage/sampling.h"

namespace lintex {
namespace {

bool HasFloats(const Source& source, const DecodedSize& header) {
  return header.has_floats || IsListed(LowerExtension(source.Name()), ".exr .hdr .rgbe .pfm");
}

// From the names, the materials and the first picture's header.
TextureOutline OutlineOfFiles(const Task& task, const EvidenceFinder& finder, const Limits& limits) {
  const auto suggests_exact = [&](const NodeInput& input) {
    return input.slot == InputSlot::kPicture && SuggestsExact(finder.Gather(task.QueryFor(input.source)));
  };
  const DecodedSize header = PeekAtHeader(task.MainSource(), limits);
  return {.shape = std::holds_alternative<JoinedPictures>(task.assembly) ? Shape{.faces = 6}
                                                                         // Rules make only cubes.
                                                                         : header.shape,
          .has_floats = HasFloats(task.MainSource(), header),
          .may_be_exact = std::ranges::any_of(task.inputs, suggests_exact)};
}

// Those of each role and each range of values that the texture may turn out to have.
std::set<Container> PossibleContainers(const Task& task, TextureOutline outline) {
  std::set<Container> containers;
  for (const Word<Role>& role : WordsFor(Role())) {
    if (task.forced_role && task.forced_role->role != role.value) continue;
    outline.role = role.value;
    for (const bool is_hdr : {false, true}) {
      // Color of floats always counts as HDR, and data by its values.
      if (role.value != Role::kData && is_hdr != (role.value == Role::kColor)) continue;
      outline.is_for_precision = outline.has_floats && !is_hdr;
      containers.insert(ContainerOf(task.OptionsFor(role.value), outline));
    }
  }
  return containers;
}

// A pipe could not be read a second time, and a file that cannot be identified will fail when it is made.
TextureOutline OutlineOfPixels(const Job& job, const EvidenceFinder& finder, const Task& task,
                               TextureOutline outline) {
  outline.role = task.forced_role ? task.forced_role->role : Role::kColor;
  const auto is_pipe = [](const NodeInput& input) {
    return input.source.IsFile() && !os::IsRegularFile(input.source.path);
  };
  if (std::ranges::any_of(task.inputs, is_pipe)) return outline;
  try {
    FileReport unused;
    const Identified texture = Identify(task.ToRequest(job, finder), StoredMips::kSkip, unused);
    outline.role = texture.role.role;
    outline.may_be_exact = IsExact(texture.role);
    outline.is_for_precision = outline.has_floats && outline.role != Role::kColor &&
                               (outline.role != Role::kData || !HasValuesAboveOne(texture.source));
  } catch (const Error&) {
    return outline;
  }
  return outline;
}

// What is said of the other roles' files need not suit this container.
void KeepStorageOfRole(Role role, Task& task) {
  const TextureOptions own = task.OptionsFor(role);
  for (TextureOptions* options : task.AllOptions()) {
    options->format = FormatForRole(own, role) ? std::nullopt : own.format;
    options->color_format = role == Role::kColor ? own.color_format : std::nullopt;
    options->normal_format = role == Role::kNormal ? own.normal_format : std::nullopt;
    options->data_format = role == Role::kData ? own.data_format : std::nullopt;
    options->zstd = own.zstd;
    options->dds_legacy = own.dds_legacy;
    options->mips = own.mips;
  }
}

}  // namespace

bool HoldsFloats(const Source& source, const Limits& limits) {
  return HasFloats(source, PeekAtHeader(source, limits));
}

void SettleContainer(const Job& job, const EvidenceFinder& finder, Task& task) {
  if (EngineOf(task.options) == nullptr || task.options.container || task.options.skip == true) return;
  const TextureOutline of_files = OutlineOfFiles(task, finder, job.limits);
  const std::set<Container> possible = PossibleContainers(task, of_files);
  Container container = *possible.begin();
  if (possible.size() > 1) {
    const TextureOutline outline = OutlineOfPixels(job, finder, task, of_files);
    const Role role = outline.role.value_or(Role::kColor);
    container = ContainerOf(task.OptionsFor(role), outline);
    KeepStorageOfRole(role, task);
  } else if (task.forced_role) {
    KeepStorageOfRole(task.forced_role->role, task);
  }
  for (TextureOptions* options : task.AllOptions()) options->container = container;
}

}  // namespace lintex
