#include "batch/inputs.h"

#include <algorithm>
#include <set>

#include "codecs/decode.h"
#include "findings/codes.h"
#include "os/file.h"

namespace lintex {
namespace {

// Sorts layer2 before layer10: each run of digits is led by its length.
std::string SortKey(const fs::path& path) {
  const std::string name = ToUtf8(path.filename());
  std::string key;
  for (size_t at = 0; at < name.size();) {
    const size_t digits = std::min(name.find_first_not_of("0123456789", at), name.size()) - at;
    if (digits > 0) key.append(1, '0').append(1, static_cast<char>(digits));
    key.append(name, at, std::max<size_t>(digits, 1));
    at += std::max<size_t>(digits, 1);
  }
  return key;
}

// What version control, lintex and macOS keep beside the user's files, some of it under image extensions.
bool IsBookkeeping(const std::string& name) {
  return name == ".git" || name == ".lintex" || name == "__MACOSX" || name.starts_with("._");
}

bool IsBelow(const fs::path& relative) { return !relative.empty() && *relative.begin() != ".."; }

fs::path WithoutWayUp(const fs::path& relative) {
  fs::path inside;
  for (const fs::path& part : relative.relative_path()) {
    if (part != ".." && part != ".") inside /= part;
  }
  return inside;
}

class Finder {
 public:
  explicit Finder(const Job& job) : job_(job), here_(fs::current_path()), output_id_(os::IdOf(job.output)) {}

  Inputs Find() && {
    for (const fs::path& input : job_.inputs) {
      std::error_code ignored;  // Reading the file will give the cause.
      const bool is_folder = fs::is_directory(input, ignored);
      const fs::path place = job_.root.empty() ? is_folder ? fs::path() : input.filename() : BelowRoot(input);
      if (is_folder) {
        const size_t first = inputs_.images.size();
        AddFolder(input, place);
        if (output_id_) NoteThoseInOutput(input, first);
      } else if (IsModelExtension(LowerExtension(input))) {
        models_.push_back({input, place, /*is_named=*/true});
      } else {
        AddImage(input, place);
      }
    }
    // Models come last, so that an image which is an input in its own right keeps its own place.
    inputs_.models.reserve(models_.size());
    for (const FoundModel& model : models_) AddModel(model);
    return std::move(inputs_);
  }

 private:
  struct FoundModel {
    fs::path path;
    fs::path place;
    bool is_named;
  };

  fs::path Absolute(const fs::path& path) const { return (here_ / path).lexically_normal(); }

  fs::path BelowRoot(const fs::path& input) const {
    fs::path relative = Absolute(input).lexically_relative(Absolute(job_.root));
    std::error_code ignored;
    if (!IsBelow(relative)) relative = fs::relative(input, job_.root, ignored);  // Through links.
    if (!IsBelow(relative)) FailUsage("{} is not below --root {}", ToUtf8(input), ToUtf8(job_.root));
    return WithoutWayUp(relative);
  }

  void AddImage(const fs::path& path, const fs::path& place) {
    const std::string key = ToUtf8(Absolute(path));
    files_.insert(key);
    // A picture may well be repeated in a cube or an array.
    if (placed_.emplace(key, ToUtf8(place)).second || job_.cubemap || job_.array)
      inputs_.images.push_back({{path}, place});
  }

  void AddFolder(const fs::path& folder, const fs::path& place) {
    const std::optional<os::FileId> id = os::IdOf(folder);
    const bool is_loop = std::find(ancestors_.begin(), ancestors_.end(), id) != ancestors_.end();
    if (is_loop || (!ancestors_.empty() && id == output_id_)) return;
    std::vector<std::pair<std::string, fs::directory_entry>> entries;
    std::error_code error;
    for (fs::directory_iterator it(folder, error), end; !error && it != end; it.increment(error))
      entries.emplace_back(SortKey(it->path()), *it);
    if (error)
      inputs_.others.push_back(
          {.input = folder, .error = "cannot list the folder: " + ToLower(error.message())});
    std::sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) { return a.first < b.first; });

    inputs_.searched.push_back(folder);
    ancestors_.push_back(id);
    for (const auto& [key, entry] : entries) {
      const fs::path name = entry.path().filename();
      const std::string extension = LowerExtension(name);
      if (IsBookkeeping(ToUtf8(name))) continue;
      if (entry.is_directory(error)) {
        AddFolder(entry.path(), place / name);
      } else if (IsImageExtension(extension)) {
        AddImage(entry.path(), place / name);
      } else if (IsModelExtension(extension) && !job_.options.no_materials.value_or(false)) {
        models_.push_back({entry.path(), place / name, /*is_named=*/false});
      }
    }
    ancestors_.pop_back();
  }

  // The images from `first` on were found in `folder`.
  void NoteThoseInOutput(const fs::path& folder, size_t first) {
    std::error_code ignored;
    const fs::path below = fs::relative(folder, job_.output, ignored);
    if (!IsBelow(below)) return;
    for (Input& input : std::span(inputs_.images).subspan(first))
      input.found_in_output = (below / input.source.path.lexically_relative(folder)).lexically_normal();
  }

  void AddModel(const FoundModel& found) {
    if (!placed_.emplace(ToUtf8(Absolute(found.path)), ToUtf8(found.place)).second) return;
    inputs_.searched.push_back(found.path);
    FileReport report = {.input = found.path, .status = Status::kInspected};
    try {
      const Model& model = inputs_.models.emplace_back(ReadModel(found.path));
      report.findings = model.findings;
      const fs::path folder = found.place.parent_path();
      for (const EmbeddedImage& image : model.embedded) {
        inputs_.images.push_back(
            {{found.path, &image}, WithoutWayUp(folder / found.place.stem() / PathFromUtf8(image.name))});
      }
      // A model that was merely found in a folder does not widen the job to files outside it.
      for (const ReferencedImage& image : model.referenced) {
        if (!found.is_named || files_.contains(ToUtf8(Absolute(image.path)))) continue;
        const fs::path relative = Absolute(image.path).lexically_relative(Absolute(found.path).parent_path());
        AddImage((found.path.parent_path() / relative).lexically_normal(),
                 WithoutWayUp((folder / relative).lexically_normal()));
      }
    } catch (const Error& error) {
      if (found.is_named) {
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
  fs::path here_;
  std::optional<os::FileId> output_id_;
  std::vector<std::optional<os::FileId>> ancestors_;
  std::vector<FoundModel> models_;
  std::set<std::string> files_;
  std::set<std::pair<std::string, std::string>> placed_;
  Inputs inputs_;
};

}  // namespace

fs::path Source::Name() const {
  return embedded != nullptr ? path.parent_path() / path.stem() / PathFromUtf8(embedded->name) : path;
}

std::vector<fs::path> Source::Files() const {
  if (embedded == nullptr || embedded->file == path) return {path};
  return {path, embedded->file};
}

Buffer Source::Read() const {
  Buffer bytes = embedded != nullptr ? embedded->Read() : os::ReadFile(path);
  if (digest != nullptr) *digest = DigestOf(bytes.view());
  return bytes;
}

Inputs FindInputs(const Job& job) { return Finder(job).Find(); }

std::vector<fs::path> ParseFileList(ByteView bytes) {
  const std::string text = DecodeText(bytes);
  std::vector<fs::path> paths;
  for (const std::string_view line : Split(text, '\n')) {
    std::string_view bare = Trim(line);
    if (bare.empty()) continue;
    // Spaces, quotes and backslashes may belong to a name, so the line as it stands has the first say.
    if (bare.size() > 2 && bare.front() == '"' && bare.back() == '"') bare = bare.substr(1, bare.size() - 2);
    std::string tidy(bare);
    std::replace(tidy.begin(), tidy.end(), '\\', '/');
    std::error_code ignored;
    paths.push_back(PathFromUtf8(tidy == line || fs::exists(PathFromUtf8(line), ignored) ? line : tidy));
  }
  return paths;
}

}  // namespace lintex
