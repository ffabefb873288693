#include <OpenColorIO/OpenColorIO.h>

#include "base/text.h"
#include "helper/programs/readers.h"
#include "os/file.h"
#include "os/paths.h"
#include "os/status.h"

namespace lintex {
namespace {

namespace ocio = OCIO_NAMESPACE;

// OpenColorIO's messages run over several lines, of which the first has the cause.
template <typename Action>
auto WithOcioErrors(const Action& action) {
  try {
    return action();
  } catch (const ocio::Exception& error) {
    Fail("{}", Trim(Split(error.what(), '\n').front()));
  }
}

// The active ones come first.
std::vector<ocio::ConstColorSpaceRcPtr> AllSpaces(const ocio::Config& config) {
  std::vector<ocio::ConstColorSpaceRcPtr> spaces;
  constexpr auto kBothKinds = ocio::SEARCH_REFERENCE_SPACE_ALL;
  for (const auto visibility : {ocio::COLORSPACE_ACTIVE, ocio::COLORSPACE_INACTIVE}) {
    for (int i = 0; i < config.getNumColorSpaces(kBothKinds, visibility); ++i)
      spaces.push_back(config.getColorSpace(config.getColorSpaceNameByIndex(kBothKinds, visibility, i)));
  }
  return spaces;
}

// Some of them are null.
std::vector<ocio::ConstTransformRcPtr> AllTransforms(const ocio::Config& config) {
  std::vector<ocio::ConstTransformRcPtr> all;
  for (const ocio::ConstColorSpaceRcPtr& space : AllSpaces(config)) {
    all.push_back(space->getTransform(ocio::COLORSPACE_DIR_TO_REFERENCE));
    all.push_back(space->getTransform(ocio::COLORSPACE_DIR_FROM_REFERENCE));
  }
  for (int i = 0; i < config.getNumLooks(); ++i) {
    const ocio::ConstLookRcPtr look = config.getLook(config.getLookNameByIndex(i));
    all.push_back(look->getTransform());
    all.push_back(look->getInverseTransform());
  }
  for (int i = 0; i < config.getNumViewTransforms(); ++i) {
    const ocio::ConstViewTransformRcPtr view = config.getViewTransform(config.getViewTransformNameByIndex(i));
    all.push_back(view->getTransform(ocio::VIEWTRANSFORM_DIR_TO_REFERENCE));
    all.push_back(view->getTransform(ocio::VIEWTRANSFORM_DIR_FROM_REFERENCE));
  }
  for (int i = 0; i < config.getNumNamedTransforms(ocio::NAMEDTRANSFORM_ALL); ++i) {
    const ocio::ConstNamedTransformRcPtr named =
        config.getNamedTransform(config.getNamedTransformNameByIndex(ocio::NAMEDTRANSFORM_ALL, i));
    all.push_back(named->getTransform(ocio::TRANSFORM_DIR_FORWARD));
    all.push_back(named->getTransform(ocio::TRANSFORM_DIR_INVERSE));
  }
  return all;
}

void AddLutFiles(const ocio::Config& config, const ocio::ConstTransformRcPtr& transform,
                 std::vector<fs::path>& files) {
  if (const auto group = ocio::DynamicPtrCast<const ocio::GroupTransform>(transform)) {
    for (int i = 0; i < group->getNumTransforms(); ++i) AddLutFiles(config, group->getTransform(i), files);
  }
  const auto lut = ocio::DynamicPtrCast<const ocio::FileTransform>(transform);
  if (!lut) return;
  const auto add = [&](const char* name) {
    const fs::path file = os::AbsolutePath(PathFromUtf8(name));
    if (std::ranges::count(files, file) == 0 && os::IsRegularFile(file)) files.push_back(file);
  };
  try {
    add(config.getCurrentContext()->resolveFileLocation(lut->getSrc()));
    // Only this format can refer to further files. To load the others would take seconds for a large config.
    if (LowerExtension(PathFromUtf8(lut->getSrc())) != ".ctf") return;
    const ocio::ConstProcessorMetadataRcPtr used = config.getProcessor(lut)->getProcessorMetadata();
    for (int i = 0; i < used->getNumFiles(); ++i) add(used->getFile(i));
  } catch (const ocio::Exception&) {
    return;  // It is missing or corrupt, and a conversion that needs it says so.
  }
}

class LoadedConfig {
 public:
  explicit LoadedConfig(const fs::path& path) : path_(path), versions_{VersionOf(path)} {
    if (!os::IsRegularFile(path)) Fail("there is no such file");
    ocio::ClearAllCaches();  // It keeps each LUT by its name.
    config_ = ocio::Config::CreateFromFile(ToUtf8(path).c_str());
    for (const ocio::ConstTransformRcPtr& transform : AllTransforms(*config_))
      AddLutFiles(*config_, transform, luts_);
    for (const fs::path& lut : luts_) versions_.push_back(VersionOf(lut));
  }

  const ocio::Config& config() const { return *config_; }
  const std::vector<fs::path>& luts() const { return luts_; }

  // A long-lived program may change the files between its jobs.
  bool IsCurrentFor(const fs::path& path) const {
    return path == path_ && VersionOf(path) == versions_.front() &&
           std::equal(luts_.begin(), luts_.end(), versions_.begin() + 1,
                      [](const fs::path& lut, const FileVersion& known) { return VersionOf(lut) == known; });
  }

 private:
  using FileVersion = std::tuple<os::FileId, uint64_t, std::chrono::nanoseconds>;

  static FileVersion VersionOf(const fs::path& file) {
    const os::FileStamp stamp = os::StampOf(file).value_or(os::FileStamp());
    return {stamp.id, stamp.size, stamp.changed};
  }

  fs::path path_;
  ocio::ConstConfigRcPtr config_;
  std::vector<fs::path> luts_;
  std::vector<FileVersion> versions_;  // Of the config, then of each LUT.
};

enum class Reload { kIfChanged, kAlways };

// The last one is kept, since a batch seldom has two.
const LoadedConfig& LoadOcioConfig(const fs::path& path, Reload reload = Reload::kIfChanged) {
  static std::unique_ptr<LoadedConfig> loaded;
  if (reload == Reload::kAlways || !loaded || !loaded->IsCurrentFor(path))
    loaded = WithOcioErrors([&] { return std::make_unique<LoadedConfig>(path); });
  return *loaded;
}

}  // namespace

std::vector<OcioSpace> ReadOcioSpaces(const fs::path& path) {
  const ocio::Config& config = LoadOcioConfig(path).config();
  std::vector<OcioSpace> spaces;
  for (const ocio::ConstColorSpaceRcPtr& defined : AllSpaces(config)) {
    OcioSpace& space =
        spaces.emplace_back(OcioSpace{.name = defined->getName(), .is_data = defined->isData()});
    for (size_t i = 0; i < defined->getNumAliases(); ++i)
      space.other_names.emplace_back(defined->getAlias(i));
    for (int i = 0; i < config.getNumRoles(); ++i) {
      const ocio::ConstColorSpaceRcPtr target = config.getColorSpace(config.getRoleName(i));
      if (target && target->getName() == space.name) space.other_names.emplace_back(config.getRoleName(i));
    }
  }
  return spaces;
}

// A new file on the search path may have taken the place of a LUT.
std::vector<fs::path> ReadOcioFiles(const fs::path& path) {
  return LoadOcioConfig(path, Reload::kAlways).luts();
}

std::string ApplyOcioFileRules(const fs::path& path, const fs::path& file) {
  const ocio::Config& config = LoadOcioConfig(path).config();
  return WithOcioErrors([&] {
    const ocio::ConstFileRulesRcPtr rules = config.getFileRules();
    size_t rule = 0;
    std::string space = config.getColorSpaceFromFilepath(ToUtf8(file).c_str(), rule);
    // This rule looks for the name of any space, and would find "raw" in a folder called "drawings".
    if (std::string_view(rules->getName(rule)) == ocio::FileRules::FilePathSearchRuleName)
      space = config.getColorSpaceFromFilepath(ToUtf8(file.filename()).c_str(), rule);
    const bool is_default = rule + 1 == rules->getNumEntries();
    return is_default ? std::string() : space;
  });
}

void ApplyOcio(const OcioConversion& conversion, std::span<float> rgb) {
  const ocio::Config& config = LoadOcioConfig(conversion.config).config();
  WithOcioErrors([&] {
    ocio::PackedImageDesc row(rgb.data(), static_cast<long>(rgb.size() / 3), 1, 3);
    config.getProcessor(conversion.from.c_str(), conversion.to.c_str())->getDefaultCPUProcessor()->apply(row);
  });
}

}  // namespace lintex
