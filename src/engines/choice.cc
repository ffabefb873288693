#include "engines/choice.h"

#include "base/text.h"
#include "engines/stand_ins.h"

namespace lintex {
namespace {

// A format that an option names.
struct NamedFormat {
  std::string_view flag;
  Format format;
  std::vector<Transfer> curves;  // That the textures which it is for may have.
};

std::vector<NamedFormat> NamedFormatsOf(const TextureOptions& options, std::optional<Role> role = {}) {
  const Transfer of_color = options.output_transfer.value_or(kSrgb);
  std::vector<NamedFormat> named;
  const auto add = [&](std::string_view flag, std::optional<Format> format, std::vector<Transfer> curves) {
    if (format == Format::kSrgb8) {
      named.push_back({flag, Format::kU8, {kSrgb}});
    } else if (format && IsStorage(*format)) {
      named.push_back({flag, *format, std::move(curves)});
    }
  };
  const auto counts = [&](Role one) { return role.value_or(one) == one; };
  if (counts(Role::kColor)) add("--color-format", options.color_format, {of_color});
  if (counts(Role::kNormal)) add("--normal-format", options.normal_format, {kLinear});
  if (counts(Role::kData)) add("--data-format", options.data_format, {kLinear});
  if (!role || named.empty()) add("--format", options.format, {of_color, kLinear});
  return named;
}

// Whatever its size and its levels.
Judgment JudgeKind(const EngineInfo& engine, const TextureInfo& info, Container container) {
  if (!HoldsFormat(container, info.format) ||
      (info.shape.pictures() > 1 && !InfoOf(container).holds_several_pictures))
    return {Obstacle::kFormat};
  return BestStyleFor(engine, info, {container}, /*is_header_open=*/true).judgment;
}

bool LoadsKindWell(const EngineInfo& engine, const TextureInfo& info, Container container) {
  const Judgment judgment = JudgeKind(engine, info, container);
  return judgment.LoadsAtSomeSize() && !judgment.HasFlaw();
}

bool LoadsNamed(const EngineInfo& engine, const NamedFormat& named, const Shape& shape, Container container) {
  return std::ranges::any_of(named.curves, [&](const Transfer& curve) {
    return JudgeKind(engine, {.format = named.format, .shape = shape, .transfer = curve}, container)
        .LoadsAtSomeSize();
  });
}

enum class Doors { kUsual, kAll };

std::vector<Container> ContainersOf(const EngineInfo& engine, Doors doors) {
  std::vector<Container> containers;
  for (const Loader& loader : engine.loaders) {
    if ((doors == Doors::kAll || !loader.Has(kIsSideDoor)) &&
        std::ranges::count(containers, loader.container) == 0)
      containers.push_back(loader.container);
  }
  return containers;
}

// Whether other options rule the container out.
bool SuitsFileOptions(Container container, const TextureOptions& options) {
  const ContainerInfo& info = InfoOf(container);
  return (options.zstd != true || container == Container::kKtx2) &&
         (options.dds_legacy != true || container == Container::kDds) &&
         (options.mips.value_or(1) == 1 || IsGpuContainer(container)) &&
         !(info.always_linear && (options.output_transfer || options.output_colorspace));
}

// What color gets where nothing stands in the way. The engines that load it load a format for the other roles
// too.
Format TypicalFormat(const TextureOptions& options, const TextureOutline& outline) {
  const Preset preset = (options.sampling ? options.sampling == Sampling::kExact : outline.may_be_exact)
                            ? Preset::kNone
                            : options.preset.value_or(Preset::kNone);
  if (outline.has_floats && (!outline.is_for_precision || preset == Preset::kNone))
    return preset == Preset::kNone      ? Format::kF16
           : preset == Preset::kDesktop ? Format::kBc6h
                                        : Format::kRgb9e5;
  switch (preset) {
    case Preset::kDesktop:
      return Format::kBc7;
    case Preset::kMobile:
      return Format::kAstc6x6;
    case Preset::kGles3:
      return Format::kEtc2;
    case Preset::kWeb:
      return Format::kEtc1s;
    case Preset::kNone:
      break;
  }
  return Format::kU8;
}

std::optional<Container> FirstThatLoads(const EngineInfo& engine, const TextureOptions& options,
                                        const TextureOutline& outline, std::span<const Format> formats,
                                        Doors doors) {
  const Shape& shape = outline.shape;
  const std::vector<NamedFormat> named = NamedFormatsOf(options, outline.role);
  std::vector<Container> containers = ContainersOf(engine, doors);
  std::erase_if(containers, [&](Container container) {
    // RGBE has range, but less precision than a byte.
    return !SuitsFileOptions(container, options) ||
           (outline.is_for_precision && InfoOf(container).own_format) ||
           !std::ranges::all_of(
               named, [&](const NamedFormat& one) { return LoadsNamed(engine, one, shape, container); });
  });
  for (const Format format : formats) {
    for (const Container container : containers) {
      if (LoadsKindWell(engine, {.format = format, .shape = shape, .transfer = kSrgb}, container))
        return container;
    }
  }
  // Only a named format can tell that one of them will do.
  return named.empty() || containers.empty() ? std::nullopt : std::optional(containers.front());
}

bool KeepsValues(const FormatInfo& stored, const TextureInfo& wanted) {
  const std::optional<SampleType> sample = InfoOf(wanted.format).sample;
  if (!sample) return true;
  return wanted.role == Role::kColor && IsFloat(*sample) ? stored.texel.is_float()
                                                         : stored.IsLosslessFor(*sample);
}

std::string FlagsFor(std::string_view flag, Format format, Container container, Container given) {
  return fmt::format("{} {}{}", flag, Name(format),
                     container == given ? "" : fmt::format(" --container {}", Name(container)));
}

}  // namespace

const EngineInfo* EngineOf(const TextureOptions& options) {
  const Engine engine = options.engine.value_or(Engine::kNone);
  return engine == Engine::kNone ? nullptr : &InfoOf(engine);
}

bool HasMaterials(const TextureOptions& options) {
  const EngineInfo* engine = EngineOf(options);
  return engine != nullptr && engine->materials;
}

Container ContainerOf(const TextureOptions& options, const TextureOutline& outline) {
  const EngineInfo* engine = EngineOf(options);
  if (options.container || engine == nullptr) return options.container.value_or(Container::kKtx2);
  const Preset preset = options.preset.value_or(Preset::kNone);
  const Format typical = TypicalFormat(options, outline);
  const std::vector<Format> stand_ins = StandInsFor(typical, preset);
  std::optional<Container> found = FirstThatLoads(*engine, options, outline, stand_ins, Doors::kUsual);
  // A named format never opens a side door: whoever names it expects the engine's usual loader.
  if (!found && NamedFormatsOf(options, outline.role).empty()) {
    found = FirstThatLoads(*engine, options, outline, stand_ins, Doors::kAll);
    if (!found)
      found = FirstThatLoads(*engine, options, outline, LastResortsFor(typical, preset), Doors::kAll);
  }
  // It may well be refused, and the message is to speak of the container that most textures get.
  if (!found && (outline.has_floats || outline.shape != Shape()))
    return ContainerOf(options, {.role = outline.role});
  if (!found) found = FirstThatLoads(*engine, {}, {}, stand_ins, Doors::kUsual);
  return found.value_or(engine->loaders.front().container);
}

JudgedStyle BestStyleFor(const EngineInfo& engine, const TextureInfo& info, const FileStyle& style,
                         bool is_header_open) {
  FileStyle other = style;
  if (style.container == Container::kDds && is_header_open) other.dds_legacy = !style.dds_legacy;
  if (style.container == Container::kKtx) other.omits_srgb = engine.ignores_srgb_tag;
  const Judgment as_given = JudgeFile(engine, FileToWrite(info, style));
  const Judgment of_other = JudgeFile(engine, FileToWrite(info, other));
  return of_other.IsBetterThan(as_given) ? JudgedStyle{other, of_other} : JudgedStyle{style, as_given};
}

std::string FlagsThatLoad(const EngineInfo& engine, const TextureInfo& wanted, Container container,
                          std::string_view flag, Likeness likeness) {
  const Preset preset = PresetOfFamily(InfoOf(wanted.format).texel);
  const std::vector<Format> stand_ins = StandInsFor(wanted.format, preset);
  const auto first_of = [&](std::span<const Format> formats, const std::vector<Container>& containers) {
    TextureInfo info = {.shape = wanted.shape, .transfer = wanted.transfer};
    for (const Format format : formats) {
      info.format = format;
      const bool drops_alpha = wanted.alpha != AlphaMode::kNone && InfoOf(format).channels < 4;
      for (const Container one : containers) {
        if (!drops_alpha &&
            (likeness == Likeness::kNearest || KeepsValues(InfoOf(one).Stores(format), wanted)) &&
            LoadsKindWell(engine, info, one))
          return FlagsFor(flag, format, one, container);
      }
    }
    return std::string();
  };
  std::string flags = first_of(stand_ins, {container});
  if (flags.empty()) flags = first_of(stand_ins, ContainersOf(engine, Doors::kAll));
  if (flags.empty() && InfoOf(wanted.format).texel.is_float())
    flags = first_of(std::array{Format::kBc6h}, ContainersOf(engine, Doors::kAll));
  return flags;
}

void CheckEngineOptions(const TextureOptions& options) {
  const EngineInfo* engine = EngineOf(options);
  if (engine == nullptr) return;
  const Container container = ContainerOf(options);
  const std::vector<Container> loaded = ContainersOf(*engine, Doors::kAll);
  if (std::ranges::count(loaded, container) == 0) {
    std::vector<std::string_view> names(loaded.size());
    std::ranges::transform(loaded, names.begin(), Name<Container>);
    FailUsage("{} loads no {} files; it loads {}", engine->name, Name(container), Join(names));
  }
  for (const NamedFormat& named : NamedFormatsOf(options)) {
    if (LoadsNamed(*engine, named, {}, container)) continue;
    const FormatInfo& info = InfoOf(named.format);
    const TextureInfo wanted = {.format = named.format,
                                .transfer = named.curves.front(),
                                .alpha = info.channels == 4 ? AlphaMode::kStraight : AlphaMode::kNone};
    const std::string nearest = FlagsThatLoad(*engine, wanted, container, named.flag);
    const auto elsewhere =
        std::ranges::find_if(loaded, [&](Container one) { return LoadsNamed(*engine, named, {}, one); });
    std::string same =
        elsewhere == loaded.end() ? "" : FlagsFor(named.flag, named.format, *elsewhere, container);
    if (same == nearest) same.clear();
    FailUsage("{} does not load {} from {} files; use {}{}", engine->name, info.name, Name(container),
              nearest.empty() ? FlagsFor(named.flag, Format::kAuto, container, container) : nearest,
              same.empty() ? "" : ", or " + same);
  }
}

}  // namespace lintex
