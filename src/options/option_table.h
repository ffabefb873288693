// The one table of texture options, which the command line, rules files and the library share.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/text.h"
#include "base/words.h"
#include "lintex/options.h"

namespace lintex {

Words<Preset> WordsFor(Preset);

// What an option is for. Help lists the options under these headings.
enum class Purpose { kRole, kStorage, kColor, kAlpha, kChannels, kMips, kNormals, kFindings };
std::string_view HeadingOf(Purpose purpose);

struct OptionSpec {
  std::string_view name;   // The long flag without its dashes, and the key in a rules file.
  std::string_view value;  // What help calls the value. Empty for a switch, which takes "true" or "false".
  std::string_view help;
  std::vector<std::string_view> choices;
  bool has_auto = false;  // The word "auto" unsets it.
  bool is_path = false;
  bool adds_up = false;  // Each mention adds to the earlier ones, where other options replace them.
  Purpose purpose = Purpose::kRole;
  bool about_source = false;  // It bears on how a source is read or judged, even where nothing is written.
  std::string negation;       // For a switch, the flag that sets it to "false": "no-zstd", "materials".

  // Reached through the functions below.
  std::function<void(TextureOptions&, std::string_view)> parse;
  std::function<void(const TextureOptions&)> validate;
  std::function<void(TextureOptions& to, const TextureOptions& from)> copy;
  std::function<std::optional<std::string>(const TextureOptions&)> print;
};

// In the order of their purposes.
std::span<const OptionSpec> OptionTable();

// Throws UsageError, with the nearest valid name.
const OptionSpec& FindOption(std::string_view name);

// Throws UsageError, with the nearest valid word. A relative path is taken from `folder`, unless it holds a
// placeholder: see PairedPath.
void SetOption(TextureOptions& options, const OptionSpec& option, std::string_view text,
               const fs::path& folder = {});

// Throws UsageError, naming the option, for a value that SetOption would have refused. Each option is judged
// alone; CheckOptions also looks for those that contradict each other.
void ValidateOptions(const TextureOptions& options);

// Lays what `upper` sets over `options`.
void Overlay(TextureOptions& options, const TextureOptions& upper);

// Only the options that are about the source.
TextureOptions SourceOptions(const TextureOptions& options);

// A "name=value" line for each option that is set. Equal options give equal text.
std::string DescribeOptions(const TextureOptions& options);

bool HasPlaceholder(std::string_view text);

// The file that a path option names for one texture. A path with {stem}, {base} (the stem without its last
// word) or {ext} (with its dot) in it is taken from the texture's folder.
fs::path PairedPath(const fs::path& option, const fs::path& texture);

}  // namespace lintex
