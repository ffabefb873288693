// How GLSL, HLSL and WGSL spell the few things that a ramp's function needs.
#pragma once

#include <span>
#include <string>

#include "ramp/file_format.h"
#include "ramp/ramp.h"

namespace lintex::ramp {

class ShaderDialect {
 public:
  enum class Type { kFloat, kVector, kIndices };
  struct Parameter {
    Type type;
    std::string_view name;
  };

  explicit ShaderDialect(FileFormat language);

  // Expressions.
  std::string Vector(const Rgb& rgb) const;
  std::string Vector(double all) const { return Vector(Rgb{all, all, all}); }
  std::string Construct(Type type, std::string_view arguments) const;
  std::string Mix(std::string_view from, std::string_view to, std::string_view amount) const;

  // Declarations, each ending in a new line. A function returns a vector.
  std::string Variable(Type type, std::string_view name, std::string_view value) const;
  std::string Function(std::string_view name, std::initializer_list<Parameter> parameters,
                       std::string_view body) const;
  std::string IntegerConstant(std::string_view name, size_t value) const;
  std::string Table(std::string_view name, std::span<const Rgb> rows) const;

 private:
  std::string_view NameOf(Type type) const;
  std::string Declare(Type type, std::string_view name) const;

  bool is_hlsl_;
  bool is_wgsl_;
};

}  // namespace lintex::ramp
