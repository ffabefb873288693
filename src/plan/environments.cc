#include "plan/environments.h"

#include "engines/choice.h"
#include "image/container.h"
#include "os/paths.h"
#include "os/status.h"
#include "pipeline/source/assemble.h"
#include "plan/make_task.h"
#include "plan/picture_order.h"

namespace lintex {
namespace {

// Such as "sky" of sky_px.hdr to sky_nz.hdr. Where they share no word, it is the name of their folder.
fs::path SharedNameOfFaces(std::span<const Task> faces) {
  const fs::path first = faces.front().MainSource().Name();
  std::string shared = ToUtf8(first.stem());
  for (const Task& face : faces)
    shared.erase(std::ranges::mismatch(shared, ToUtf8(face.MainSource().Name().stem())).in1, shared.end());
  constexpr std::string_view kBetweenWords = "_-. ";
  const size_t gap = shared.find_last_of(kBetweenWords);
  shared.resize(gap == std::string::npos ? 0 : shared.find_last_not_of(kBetweenWords, gap) + 1);
  if (shared.empty()) shared = ToUtf8(os::AbsolutePath(first).parent_path().filename());
  return PathFromUtf8(shared.empty() ? "sky" : shared) += first.extension();
}

}  // namespace

void TurnIntoEnvironment(Task& cube, const fs::path& relative_path, const fs::path& folder) {
  cube.is_environment = true;
  cube.options = TextureOptions(cube.OptionsFor(Role::kColor));
  cube.options_by_role.clear();
  std::erase_if(cube.inputs, [](const NodeInput& input) { return input.slot != InputSlot::kPicture; });
  const Container container =
      ContainerOf(cube.options, {.shape = {.faces = 6}, .has_floats = true, .role = Role::kColor});
  cube.options.container = container;
  NameOutput(cube, relative_path, folder);
  const Output plain = cube.output;
  const fs::path name = PathFromUtf8(plain.name);
  const std::string stem = ToUtf8(name.stem()), extension = ToUtf8(name.extension());
  cube.output = plain.Beside(stem + "_specular" + extension);
  cube.side_files = {plain.Beside(stem + "_diffuse" + extension), plain.Beside(stem + "_sh.json")};
  if (!InfoOf(container).holds_several_pictures && cube.error.empty())
    cube.error =
        fmt::format("a cube does not fit a {} file; use --container ktx2, dds or ktx", Name(container));
}

void MakeEnvironmentsOfImages(const Job& job, Plan& plan) {
  std::vector<Task> images;
  std::vector<Task> made;
  for (Task& task : plan.tasks) (task.is_environment ? made : images).push_back(std::move(task));
  plan.tasks = std::move(made);
  const auto add = [&](std::vector<Task> pictures, const JoinedPictures& joined, const fs::path& file_name) {
    const fs::path place = PathFromUtf8(pictures.front().output.name).parent_path();
    TurnIntoEnvironment(plan.tasks.emplace_back(JoinTasks(std::move(pictures), joined)), place / file_name,
                        job.output);
  };
  JoinedPictures joined = {JoinedPictures::Kind::kCube};
  if (job.cubemap && !images.empty()) {
    CheckPictureCount(joined, images.size());
    if (std::ranges::any_of(job.inputs, os::IsFolder))
      FailUsage("--cubemap takes files, in the order +X -X +Y -Y +Z -Z");
    OrderPictures(images, joined);
  }
  if (job.cubemap ? images.size() > 1 : OrderIfNamedAsFaces(images)) {
    const fs::path name = SharedNameOfFaces(images);
    return add(std::move(images), joined, name);
  }
  for (Task& image : images) {
    const fs::path name = image.MainSource().Name().filename();
    add({std::move(image)}, joined, name);
  }
}

}  // namespace lintex
