// Options that are set by their flags' names before it is known which command will take them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lintex/convert.h"

namespace lintex {

enum class Operation { kConvert, kInspect, kCheck, kCook };

class NamedSettings {
 public:
  // A switch takes "true", "false" or no value. Throws UsageError unless some operation takes the setting.
  void Set(std::string_view name, std::optional<std::string_view> value);

  // Without inputs. Throws UsageError for a setting that the operation has no use for.
  Job JobFor(Operation operation) const;

 private:
  struct Setting {
    std::string name;
    std::string value;
  };
  std::vector<Setting> settings_;  // In the order given.
};

}  // namespace lintex
