#include "ramp/formats/shader_dialect.h"

#include "ramp/formats/lines.h"

namespace lintex::ramp {

ShaderDialect::ShaderDialect(FileFormat language)
    : is_hlsl_(language == FileFormat::kHlsl), is_wgsl_(language == FileFormat::kWgsl) {}

std::string_view ShaderDialect::NameOf(Type type) const {
  if (type == Type::kFloat) return is_wgsl_ ? "f32" : "float";
  if (type == Type::kVector) return is_wgsl_ ? "vec3f" : is_hlsl_ ? "float3" : "vec3";
  return is_wgsl_ ? "vec3i" : is_hlsl_ ? "int3" : "ivec3";
}

std::string ShaderDialect::Declare(Type type, std::string_view name) const {
  if (is_wgsl_) return fmt::format("{}: {}", name, NameOf(type));
  // The medium precision of OpenGL ES would miss by several codes.
  return fmt::format("{}{} {}", is_hlsl_ ? "" : "highp ", NameOf(type), name);
}

std::string ShaderDialect::Vector(const Rgb& rgb) const {
  const auto number = [&](size_t c) { return Decimal(static_cast<float>(rgb[c])); };
  // HLSL's constructors do not repeat one number.
  const bool is_one_number = rgb[0] == rgb[1] && rgb[0] == rgb[2] && !is_hlsl_;
  return Construct(Type::kVector,
                   is_one_number ? number(0) : fmt::format("{}, {}, {}", number(0), number(1), number(2)));
}

std::string ShaderDialect::Construct(Type type, std::string_view arguments) const {
  return fmt::format("{}({})", NameOf(type), arguments);
}

std::string ShaderDialect::Mix(std::string_view from, std::string_view to, std::string_view amount) const {
  return fmt::format("{}({}, {}, {})", is_hlsl_ ? "lerp" : "mix", from, to, amount);
}

std::string ShaderDialect::Variable(Type type, std::string_view name, std::string_view value) const {
  return fmt::format("  {}{} = {};\n", is_wgsl_ ? "var " : "", Declare(type, name), value);
}

std::string ShaderDialect::Function(std::string_view name, std::initializer_list<Parameter> parameters,
                                    std::string_view body) const {
  std::string list;
  for (const Parameter& parameter : parameters)
    list += (list.empty() ? "" : ", ") + Declare(parameter.type, parameter.name);
  if (is_wgsl_) return fmt::format("fn {}({}) -> {} {{\n{}}}\n", name, list, NameOf(Type::kVector), body);
  return fmt::format("{}({}) {{\n{}}}\n", Declare(Type::kVector, name), list, body);
}

std::string ShaderDialect::IntegerConstant(std::string_view name, size_t value) const {
  return fmt::format("{} {} = {};\n",
                     is_wgsl_   ? "const"
                     : is_hlsl_ ? "static const int"
                                : "const int",
                     name, value);
}

std::string ShaderDialect::Table(std::string_view name, std::span<const Rgb> rows) const {
  std::string list;
  for (const Rgb& row : rows) list += (list.empty() ? "\n  " : ",\n  ") + Vector(row);
  if (is_wgsl_) return fmt::format("const {} = array<vec3f, {}>({});\n", name, rows.size(), list);
  const std::string array = fmt::format("{}[{}]", Declare(Type::kVector, name), rows.size());
  if (is_hlsl_) return fmt::format("static const {} = {{{}}};\n", array, list);
  return fmt::format("const {} = vec3[{}]({});\n", array, rows.size(), list);
}

}  // namespace lintex::ramp
