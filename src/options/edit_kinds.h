// Makers of the option table's rows for sizes and channels.
#pragma once

#include "options/option_kinds.h"

namespace lintex::option_kinds {

// "WxH".
OptionSpec SizeOption(std::string_view name, Field<Size> field, std::string_view help);
OptionSpec RoundingOption(std::string_view name, Field<SizeRounding> field, std::string_view help);
// One to four of "rgba01".
OptionSpec SwizzleOption(std::string_view name, Field<std::vector<ChannelSelector>> field,
                         std::string_view help);
// Any of "rgba", each once.
OptionSpec ChannelsOption(std::string_view name, Field<std::vector<Channel>> field, std::string_view help);
// One of the modes that `choices` names after "auto".
OptionSpec AlphaOption(std::string_view name, Field<AlphaMode> field,
                       const std::vector<std::string_view>& choices, std::string_view help);

}  // namespace lintex::option_kinds
