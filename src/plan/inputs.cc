#include "plan/inputs.h"

#include <algorithm>

#include "base/spelling.h"
#include "codecs/decode.h"
#include "findings/codes.h"
#include "gltf/rewrite.h"
#include "os/paths.h"
#include "os/status.h"
#include "plan/search.h"

namespace lintex {
namespace {

fs::path WithoutWayUp(const fs::path& relative) {
  fs::path inside;
  for (const fs::path& part : relative.relative_path()) {
    if (part != ".." && part != ".") inside /= part;
  }
  return inside;
}

fs::path PathBelowRoot(const fs::path& input, const fs::path& root) {
  for (const auto resolve : {os::AbsolutePath, os::RealPath}) {
    const fs::path path = resolve(input);
    const fs::path folder = resolve(root);
    if (os::IsWithin(path, folder)) return WithoutWayUp(path.lexically_relative(folder));
  }
  FailUsage("{} is not below --root {}", ToUtf8(input), ToUtf8(root));
}

class InputFinder {
 public:
  InputFinder(const Job& job, OutputFolders output_folders)
      : job_(job),
        takes_late_files_(output_folders == OutputFolders::kSearchForEngine),
        exclusions_(job.exclude),
        search_(job, output_folders, exclusions_, inputs_) {}

  Inputs Find() && {
    for (const fs::path& input : job_.inputs) {
      const fs::file_status status = os::Status(input);  // Reading the file will give the cause of a failure.
      if (!fs::exists(status)) inputs_.scope.missing.push_back(input);
      if (fs::is_directory(status)) {
        AddFolder(input);
      } else {
        AddNamed(input);
      }
    }
    // Models come last, so that an image which is an input in its own right keeps its own output.
    inputs_.models.reserve(models_.size());
    const InputFolders input_folders(inputs_.scope);
    for (const Input& model : models_) AddModel(model, input_folders);
    return std::move(inputs_);
  }

 private:
  void AddNamed(const fs::path& file) {
    InputScope& scope = inputs_.scope;
    const fs::path folder = os::AbsolutePath(file.parent_path());
    if (scope.folders_of_named.empty()) scope.named_in = folder;
    scope.folders_of_named.insert(folder);
    while (!os::IsWithin(folder, scope.named_in) && scope.named_in.has_relative_path())
      scope.named_in = scope.named_in.parent_path();

    Input input = {
        {file}, job_.root.empty() ? file.filename() : PathBelowRoot(file, job_.root), /*is_named=*/true};
    input.is_excluded = exclusions_.Match(file, input.relative_path);
    if (IsModelExtension(LowerExtension(file))) return models_.push_back(std::move(input));
    AddImage(std::move(input));
  }

  void AddFolder(const fs::path& folder) {
    InputScope::Folder scope = {os::AbsolutePath(folder),
                                job_.root.empty() ? fs::path() : PathBelowRoot(folder, job_.root)};
    const fs::path real = os::RealPath(folder);
    const fs::path output = os::RealPath(job_.output);
    const bool is_in_output = !job_.output.empty() && os::IsWithin(real, output);
    size_t late_files = 0;
    search_.Run(folder, [&](const fs::path& file, const fs::path& below) {
      const std::string extension = LowerExtension(below);
      const bool is_image = IsImageExtension(extension);
      if (!is_image && (!IsModelExtension(extension) || job_.options.no_materials.value_or(false))) return;
      // They are left out as if by --exclude, which also keeps an output from replacing them.
      const bool is_late = IsLateExtension(extension) && !takes_late_files_;
      late_files += is_late ? 1 : 0;
      scope.has_sources |= !is_late;
      Input input = {.source = {file},
                     .relative_path = scope.output_prefix / below,
                     .is_excluded = is_late || exclusions_.Match(file, below)};
      if (!is_image) return models_.push_back(std::move(input));
      if (is_in_output) input.found_in_output = (real / below).lexically_relative(output);
      if (is_late) return inputs_.images.push_back(std::move(input));  // It may yet be named.
      AddImage(std::move(input));
    });
    if (late_files > 0 && !scope.has_sources) {
      inputs_.others.push_back(
          {.input = folder,
           .status = Status::kInspected,
           .findings = {MakeNote(FindingCode::kPassedOver,
                                 "it holds only .ktx and .astc files, which a search leaves alone",
                                 "name them as inputs; check finds them under --engine", late_files)}});
    }
    inputs_.scope.folders.push_back(std::move(scope));
  }

  bool IsNew(const Input& input) {
    const std::string file = ToUtf8(os::AbsolutePath(input.source.path));
    return seen_.emplace(file, ToUtf8(input.relative_path)).second;
  }

  bool WasSeen(const fs::path& absolute) const {
    const std::string file = ToUtf8(absolute);
    const auto next = seen_.lower_bound({file, ""});
    return next != seen_.end() && next->first == file;
  }

  void AddImage(Input input) {
    // A picture may well be repeated in a cube or an array.
    if (IsNew(input) || job_.cubemap || job_.array || job_.volume) inputs_.images.push_back(std::move(input));
  }

  void AddImagesOf(const Model& model, const Input& found) {
    const fs::path folder = found.relative_path.parent_path();
    const auto input_of = [&](const Source& source, const fs::path& below) {
      const fs::path relative_path = WithoutWayUp((folder / below).lexically_normal());
      return Input{source, relative_path, found.is_named, exclusions_.Match(source.Name(), relative_path)};
    };
    const fs::path& path = found.source.path;
    for (const EmbeddedImage& image : model.embedded)
      inputs_.images.push_back(
          input_of({path, &image}, WithoutWayUp(path.stem()) / PathFromUtf8(image.name)));
    // A model that was merely found in a folder does not widen the job to files outside it.
    if (!found.is_named) return;
    const fs::path model_folder = os::AbsolutePath(path.parent_path());
    for (const ReferencedImage& image : model.referenced) {
      const fs::path absolute = os::AbsolutePath(image.path);
      if (WasSeen(absolute)) continue;
      const fs::path below = absolute.lexically_relative(model_folder);
      AddImage(input_of({SpelledLike(path, image.path)}, below));
    }
  }

  void DropImagesFromOutside(Model& model, const InputFolders& input_folders) {
    std::set<fs::path> outside;
    std::erase_if(model.embedded, [&](const EmbeddedImage& image) {
      if (image.file == model.path || input_folders.Hold(image.file, folders_)) return false;
      outside.insert(image.file);
      return true;
    });
    for (const fs::path& buffer : outside) {
      model.findings.push_back(
          MakeWarning(FindingCode::kPassedOver,
                      fmt::format("its images in {} are left out, since that is outside the input folders",
                                  QuoteName(ToUtf8(buffer.filename()))),
                      "name the model as an input"));
    }
  }

  void AddModel(const Input& found, const InputFolders& input_folders) {
    if (found.is_excluded || !IsNew(found)) return;
    const fs::path& path = found.source.path;
    inputs_.searched.push_back(path);
    FileReport report = {.input = path, .status = Status::kInspected};
    try {
      Model& model = inputs_.models.emplace_back(ReadModel(path, folders_));
      if (!found.is_named) DropImagesFromOutside(model, input_folders);
      inputs_.model_inputs.push_back(found);
      report.findings = model.findings;
      inputs_.searched.insert(inputs_.searched.end(), model.included.begin(), model.included.end());
      AddImagesOf(model, found);
    } catch (const Error& error) {
      if (found.is_named || (job_.models && gltf::IsModelFile(path))) {
        report.status = Status::kFailed;
        report.error = error.what();
      } else {
        report.findings.push_back(
            MakeWarning(FindingCode::kBadMaterial, fmt::format("it is passed over: {}", error.what())));
      }
    }
    if (report.status == Status::kFailed || !report.findings.empty())
      inputs_.others.push_back(std::move(report));
  }

  const Job& job_;
  bool takes_late_files_;  // See IsLateExtension.
  Inputs inputs_;
  Exclusions exclusions_;
  FolderSearch search_;
  FolderCache folders_;
  std::vector<Input> models_;
  std::set<std::pair<std::string, std::string>> seen_;  // Each file's absolute path, and its relative one.
};

}  // namespace

fs::path SpelledLike(const fs::path& model, const fs::path& file) {
  const fs::path absolute = os::AbsolutePath(file);
  const fs::path below = absolute.lexically_relative(os::AbsolutePath(model.parent_path()));
  const fs::path spelled = (model.parent_path() / below).lexically_normal();
  return os::AbsolutePath(spelled) == absolute ? spelled : file;
}

InputFolders::InputFolders(const InputScope& scope) {
  for (const InputScope::Folder& folder : scope.folders) {
    spelled_.push_back(folder.path);
    real_.push_back(os::RealPath(folder.path));
  }
}

bool InputFolders::Hold(const fs::path& file, FolderCache& folders) const {
  const auto any_holds = [](std::span<const fs::path> among, const fs::path& path) {
    return std::ranges::any_of(among, [&](const fs::path& folder) { return os::IsWithin(path, folder); });
  };
  return any_holds(spelled_, os::AbsolutePath(file)) || any_holds(real_, folders.RealFile(file));
}

Inputs FindInputs(const Job& job, OutputFolders output_folders) {
  return InputFinder(job, output_folders).Find();
}

}  // namespace lintex
