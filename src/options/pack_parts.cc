#include "options/pack_parts.h"

#include <algorithm>

#include "base/text.h"
#include "base/words.h"

namespace lintex {
namespace {

void CheckConstant(double value) {
  if (!(value >= 0 && value <= 1)) FailUsage("the constant {} is not from 0 to 1", value);
}

}  // namespace

PackPart ParsePackPart(std::string_view text) {
  if (const std::optional<double> constant = ParseDouble(text)) {
    CheckConstant(*constant);
    return {.constant = *constant};
  }
  if (text.empty())
    FailUsage("takes a file, perhaps with :r, :g, :b or :a after it, or a constant from 0 to 1");
  if (text.size() < 3 || text[text.size() - 2] != ':') return {PathFromUtf8(text)};
  return {PathFromUtf8(text.substr(0, text.size() - 2)), ParseWord<Channel>(text.substr(text.size() - 1))};
}

void SetPackPart(std::vector<PackPart>& pack, size_t channel, PackPart part) {
  pack.resize(std::max({pack.size(), channel + 1, size_t{3}}));
  pack[channel] = std::move(part);
}

void ValidatePack(const std::vector<PackPart>& pack) {
  if (std::all_of(pack.begin(), pack.end(), [](const PackPart& part) { return part.file.empty(); }))
    FailUsage("a pack needs a file for at least one of red, green, blue and alpha");
  if (pack.size() != 3 && pack.size() != 4)
    FailUsage("a pack has three or four channels, not {}", pack.size());
  for (const PackPart& part : pack) {
    CheckEnumerator(part.channel);
    CheckConstant(part.constant);
  }
}

}  // namespace lintex
