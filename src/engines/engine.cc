#include "engines/engine.h"

#include "base/text.h"

namespace lintex {

bool Loader::Lists(const TexelFormat& format) const {
  const std::string name = format.Name();
  const std::string_view numeric = std::string_view(name).substr(name.rfind('_') + 1);
  return std::ranges::any_of(Split(formats, ' '), [&](std::string_view word) {
    const std::vector<std::string_view> parts = Split(word, ':');
    const std::string_view layout = parts[0];
    const bool has_layout = layout.ends_with('*')
                                ? format.layout.starts_with(layout.substr(0, layout.size() - 1))
                                : format.layout == layout;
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
