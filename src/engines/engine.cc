#include "engines/engine.h"

#include "base/text.h"

namespace lintex {

bool Loader::Lists(const TexelFormat& format) const {
  const std::string name = format.Name();
  const size_t last = name.rfind('_');
  const std::string_view layout = std::string_view(name).substr(0, last),
                         numeric = std::string_view(name).substr(last + 1);
  return std::ranges::any_of(Split(formats, ' '), [&](std::string_view word) {
    const std::vector<std::string_view> parts = Split(word, ':');
    const std::string_view listed = parts[0];
    const bool has_layout =
        listed.ends_with('*') ? layout.starts_with(listed.substr(0, listed.size() - 1)) : layout == listed;
    return has_layout &&
           (parts.size() > 1 ? numeric == parts[1] : format.numeric == Numeric::kUnorm || format.is_srgb());
  });
}

const EngineInfo& InfoOf(Engine engine) {
  for (const EngineInfo& info : AllEngines()) {
    if (info.engine == engine) return info;
  }
  throw std::logic_error("not an engine");
}

Words<Engine> WordsFor(Engine) {
  static const std::vector<Word<Engine>> words = [] {
    std::vector<Word<Engine>> all = {{"none", Engine::kNone}};
    for (const EngineInfo& info : AllEngines()) all.push_back({info.name, info.engine});
    return all;
  }();
  return words;
}

}  // namespace lintex
