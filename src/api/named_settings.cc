#include "api/named_settings.h"

#include <algorithm>

#include "api/job_flags.h"
#include "options/switches.h"

namespace lintex {
namespace {

// The flags of one operation, and the job that they set.
class FlagsOfOperation {
 public:
  explicit FlagsOfOperation(Operation operation) {
    if (operation == Operation::kCheck || operation == Operation::kCook) {
      flags_ = JobFlags(job_, operation == Operation::kCheck ? JobScope::kSources : JobScope::kMemory);
      if (operation == Operation::kCheck) flags_.push_back(EngineToCheckFlag(job_));
      return;
    }
    flags_ = JobFlags(job_, JobScope::kOutputs);
    flags_.push_back(OutputFlag(job_, "OUT", ""));
    AddArguments(BuildFlags(job_, no_cache_), flags_);
    AddArguments(PackFlags(job_), flags_);
  }
  FlagsOfOperation(const FlagsOfOperation&) = delete;
  FlagsOfOperation& operator=(const FlagsOfOperation&) = delete;

  // Null if there is none.
  const Argument* Find(std::string_view name) const {
    const auto found = std::ranges::find(flags_, name, LongName);
    return found == flags_.end() ? nullptr : &*found;
  }

  std::string Guess(std::string_view name) const {
    std::vector<std::string_view> names(flags_.size());
    std::ranges::transform(flags_, names.begin(), LongName);
    return DidYouMean(name, names);
  }

  Job TakeJob() {
    if (no_cache_) job_.cache.clear();
    return std::move(job_);
  }

 private:
  static std::string_view LongName(const Argument& flag) {
    return std::string_view(flag.names).substr(flag.names.find("--") + 2);
  }

  Job job_;
  bool no_cache_ = false;
  std::vector<Argument> flags_;
};

}  // namespace

void NamedSettings::Set(std::string_view name, std::optional<std::string_view> value) {
  const FlagsOfOperation all(Operation::kConvert);
  const Argument* flag = all.Find(name);
  if (flag == nullptr) FailUsage("unknown option '{}'{}", name, all.Guess(name));
  WithErrorContext(name, [&] {
    if (!flag->value.empty()) {
      if (!value) FailUsage("it takes a value, and is no switch");
      flag->set(*value);
      return settings_.push_back({std::string(name), std::string(*value)});
    }
    if (!value || ParseSwitch(*value)) return settings_.push_back({std::string(name), "true"});
    std::erase_if(settings_, [&](const Setting& earlier) { return earlier.name == name; });
    // Only its opposite undoes a rule.
    const std::string opposite = NegationOf(name);
    if (const Argument* undo = all.Find(opposite); undo != nullptr && undo->value.empty())
      settings_.push_back({opposite, "true"});
  });
}

Job NamedSettings::JobFor(Operation operation) const {
  FlagsOfOperation own(operation);
  for (const auto& [name, value] : settings_) {
    const Argument* flag = own.Find(name);
    if (flag == nullptr)
      FailUsage("{} has no use for the option '{}'", operation == Operation::kCheck ? "check" : "cook", name);
    flag->set(value);
  }
  return own.TakeJob();
}

}  // namespace lintex
