#include "pipeline/recipe/engine_fit.h"

#include <climits>
#include <numeric>
#include <utility>

#include "engines/platform.h"
#include "findings/codes.h"
#include "pipeline/recipe/levels.h"
#include "pipeline/recipe/web.h"

namespace lintex {
namespace {

// All that a loader will see of it, but for its size and its levels.
TextureInfo OutlineOfOutput(const Storage& storage, const StorageNeeds& needs) {
  const Format format = storage.Stored().format;
  return {.format = format,
          .channels = HasOptionalAlpha(format) && !needs.uses_alpha() ? 3 : storage.channels,
          .transfer = storage.transfer,
          .alpha = storage.HoldsAlpha() ? needs.alpha : AlphaMode::kNone,
          .exact_format = needs.exact_format ? needs.exact_format : storage.exact_format};
}

// Changes `options` so that the obstacle is gone. False if they leave no way, since the user has settled the
// matter.
bool Overcome(Obstacle obstacle, const TextureFile& file, const StorageNeeds& needs,
              TextureOptions& options) {
  const TextureOptions& given = needs.options;
  const bool keeps_mips = given.mips == kKeepMips;
  const bool is_size_open = !given.size && !given.round_size && !keeps_mips;
  const int largest = std::min(options.max_size.value_or(INT_MAX), EngineOf(given)->largest_side);
  const auto grow_to = [&](int width, int height) {
    if (!is_size_open || options.size || std::max(width, height) > largest) return false;
    options.size = {std::max(file.shape.width, width), std::max(file.shape.height, height)};
    return true;
  };
  const auto round = [&](SizeRounding::Kind kind) {
    options.round_size = SizeRounding{kind};
    options.max_size = largest;
    return true;
  };
  switch (obstacle) {
    case Obstacle::kTooLarge:
      return !given.size && std::exchange(options.max_size, largest) != largest;
    case Obstacle::kOneRow:
      return grow_to(file.shape.faces > 1 ? 2 : 1, 2);
    case Obstacle::kMips:
      return !given.mips && std::exchange(options.mips, 1) != 1;
    case Obstacle::kNotPow2:
      // What is drawn texel for texel would rather lose its mips than its size.
      if (!given.mips && (IsExact(needs.usage) || needs.usage.role == Role::kUi || !is_size_open))
        return std::exchange(options.mips, 1) != 1;
      return is_size_open && !options.size && !options.round_size && round(SizeRounding::Kind::kPow2Up);
    case Obstacle::kPartialBlocks:
      if (options.round_size) return grow_to(file.format.block_width, file.format.block_height);
      return is_size_open && largest >= std::lcm(file.format.block_width, file.format.block_height) &&
             round(SizeRounding::Kind::kBlock);
    case Obstacle::kPartialChain:
      return !keeps_mips && std::exchange(options.mips, INT_MAX) != INT_MAX;
    default:
      return false;
  }
}

std::string FixOfObstacle(const EngineFit& fit, const Recipe& recipe, const TextureOptions& options) {
  const std::string_view unkeep = options.mips == kKeepMips ? "--mips full makes new levels" : "";
  switch (fit.judgment.obstacle) {
    case Obstacle::kTooLarge:
      return "ask for a smaller --size";
    case Obstacle::kOneRow:
    case Obstacle::kPartialBlocks:
      return std::string(
          unkeep.empty() ? "without --size, --round-size and --max-size it gets a size that loads" : unkeep);
    case Obstacle::kMips:
      return "--mips none loads";
    case Obstacle::kNotPow2:
      return fmt::format("{}, and --mips none loads at this size",
                         !unkeep.empty() ? "such a size loads, with --mips full"
                         : options.size  ? "such a --size loads"
                                         : "--round-size pow2 loads");
    case Obstacle::kPartialChain:
      return "--mips full or --mips none loads";
    case Obstacle::kSupercompression:
      return "leave out --zstd";
    default:
      break;
  }
  if (fit.judgment.obstacle == Obstacle::kHeader && options.dds_legacy &&
      BestStyleFor(*EngineOf(options), recipe.StoredInfo(), fit.style, /*is_header_open=*/true)
          .judgment.LoadsAtSomeSize())
    return *options.dds_legacy ? "it loads with --no-dds-legacy" : "it loads with --dds-legacy";
  const std::string flags =
      FlagsThatLoad(*EngineOf(options), recipe.StoredInfo(), fit.style.container, FormatFlagOf(recipe));
  return flags.empty() ? "lintex extract writes each of its pictures to a file of its own"
                       : "it loads with " + flags;
}

TextureUse UseOfOutput(const Storage& storage, const StorageNeeds& needs) {
  TextureUse use = UseOf(needs.usage);
  use.is_read_in_red |= needs.source.chosen_channels == 1;
  use.has_x_in_alpha &= storage.HoldsAlpha() && needs.alpha != AlphaMode::kNone;
  return use;
}

// A model takes a texture that must be exact as a PNG file, which is made from the plain one.
const EngineInfo* EngineThatJudges(const StorageNeeds& needs) {
  const bool becomes_png =
      needs.context.is_in_gltf && IsExact(needs.usage) && needs.container == Container::kKtx2;
  return becomes_png ? nullptr : EngineOf(needs.options);
}

// Another format of the same platform is the engine's own business. These two cost the user something.
void NoteStandIn(const EngineInfo& engine, const Storage& storage, const StorageNeeds& needs,
                 std::vector<Finding>& findings) {
  const Preset preset = needs.options.preset.value_or(Preset::kNone);
  if (!storage.stands_in_for || needs.context.is_in_gltf) return;
  const FormatInfo& format = storage.Stored();
  const std::string message = fmt::format(
      "{} loads no format of the preset {} for such a texture from {} files, so it is stored as {}",
      engine.name, Name(preset), Name(needs.container), format.name);
  if (IsForeignToPreset(format.format, preset)) {
    findings.push_back(MakeWarning(
        FindingCode::kNotLoadable, message + ", which many of that platform's GPUs lack",
        fmt::format("--format {} --container {} confirms it", format.name, Name(needs.container))));
  } else if (InfoOf(*storage.stands_in_for).is_block() && !format.is_block()) {
    findings.push_back(MakeNote(FindingCode::kFittedToEngine, message));
  }
}

}  // namespace

TextureUse UseOf(const Usage& usage) {
  return {.role = usage.role,
          .is_occlusion_or_height = usage.is_occlusion_or_height,
          .is_read_in_red = usage.read == SetOf({Channel::kRed}),
          .has_x_in_alpha = usage.role == Role::kNormal && UsesAlpha(usage.normal.layout)};
}

EngineFit FitToEngine(const Storage& storage, const StorageNeeds& needs) {
  const FileStyle style = ResolveFileStyle(needs.usage, needs.options, storage, needs.context.trial);
  EngineFit fit = {needs.options, style};
  const EngineInfo* engine = EngineThatJudges(needs);
  if (engine == nullptr) return fit;
  // Where it stands in for another preset's format, a model still takes Basis Universal only in whole blocks.
  if (needs.context.is_in_gltf && storage.Stored().is_basis()) fit.options.preset = Preset::kWeb;
  TextureInfo info = OutlineOfOutput(storage, needs);
  for (;;) {
    std::vector<Finding> repeated_later;
    const Levels levels =
        ResolveLevels(needs.source, fit.options, needs.container, storage.Stored(), repeated_later);
    info.shape = levels.size.whole;
    info.levels = levels.count;
    const JudgedStyle best = BestStyleFor(*engine, info, style, !needs.options.dds_legacy);
    fit.style = best.style;
    fit.judgment = best.judgment;
    fit.file = FileToWrite(info, fit.style);
    const Obstacle obstacle = fit.judgment.obstacle;
    if (!Overcome(obstacle, fit.file, needs, fit.options)) return fit;
    fit.is_resampled |= obstacle == Obstacle::kPartialBlocks || obstacle == Obstacle::kNotPow2;
    if (fit.reason.empty()) fit.reason = DescribeObstacle(*engine, fit.file, obstacle);
  }
}

bool IsSoundChoice(const Storage& storage, const StorageNeeds& needs) {
  const EngineInfo* engine = EngineThatJudges(needs);
  if (engine == nullptr) return true;
  const EngineFit fit = FitToEngine(storage, needs);
  // A name is too little to rest on: the map may yet be put into any slot.
  TextureUse use = UseOfOutput(storage, needs);
  use.is_occlusion_or_height = false;
  return fit.judgment.Loads() && DescribeMisreading(*engine, fit.file, fit.judgment, use).empty();
}

void ReportFit(const EngineFit& fit, const Storage& storage, const Recipe& recipe, const StorageNeeds& needs,
               std::vector<Finding>& findings) {
  const EngineInfo* engine = EngineThatJudges(needs);
  if (engine == nullptr) return;
  if (!fit.judgment.Loads())
    Fail("{}; {}", DescribeObstacle(*engine, fit.file, fit.judgment.obstacle),
         FixOfObstacle(fit, recipe, needs.options));
  NoteStandIn(*engine, storage, needs, findings);
  if (!fit.reason.empty()) {
    const Shape& shape = fit.file.shape;
    findings.push_back(
        MakeNote(FindingCode::kFittedToEngine,
                 fmt::format("{}, so it is made {}x{} with {} level{}", fit.reason, shape.width, shape.height,
                             fit.file.levels, fit.file.levels == 1 ? "" : "s")));
  }
  if (std::string misreading =
          DescribeMisreading(*engine, fit.file, fit.judgment, UseOfOutput(storage, needs));
      !misreading.empty()) {
    findings.push_back(MakeWarning(FindingCode::kMisreadByEngine, std::move(misreading),
                                   "leave the format and the container to --engine and --preset"));
  }
}

bool LoadsAs(const Recipe& recipe, const TextureInfo& other) {
  return recipe.engine == Engine::kNone ||
         JudgeFile(InfoOf(recipe.engine), FileToWrite(other, recipe.file)).Loads();
}

}  // namespace lintex
