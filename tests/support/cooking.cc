#include "support/cooking.h"

#include "helper/reader_programs.h"
#include "options/option_table.h"

namespace lintex::test {

Image Cooked::Level(int level) const {
  const TextureInfo& info = texture.info;
  const Shape shape = info.shape.AtLevel(level);
  Image image(shape.width, shape.height * shape.pictures(),
              {InfoOf(info.format).sample.value(), info.channels});
  std::copy_n(texture.levels.at(level).data(), info.LevelBytes(level), image.Row(0));
  return image;
}

std::vector<std::string> Cooked::FindingCodes() const {
  std::vector<std::string> codes(findings.size());
  std::transform(findings.begin(), findings.end(), codes.begin(),
                 [](const Finding& finding) { return finding.code; });
  return codes;
}

Bytes Cooked::AllBytes() const {
  Bytes all;
  for (const Buffer& level : texture.levels) Append(all, level.view());
  return all;
}

TextureOptions OptionsOf(std::string_view flags) {
  TextureOptions options;
  for (const std::string_view flag : Split(flags, ' ')) {
    const std::vector<std::string_view> parts = Split(flag, '=');
    if (!flag.empty()) SetOption(options, FindOption(parts[0]), parts.size() > 1 ? parts[1] : "true");
  }
  return options;
}

Cooked Cook(SourceImage source, std::string_view flags, Simd simd, SourceImage* normals) {
  const TextureOptions options = OptionsOf(flags);
  const auto input = [](InputSlot slot, SourceImage& image) {
    return CookInput{slot, "image", [&image] { return InputData(std::move(image)); }};
  };
  CookRequest request = {.inputs = {input(InputSlot::kPicture, source)},
                         .options = options,
                         .simd = simd,
                         .helper = &ReaderPrograms()};
  request.inputs[0].context.forced = ForcedRole{options.role.value_or(Role::kColor)};
  request.inputs[0].context.normal_range = options.normal_range;
  if (normals != nullptr) request.inputs.push_back(input(InputSlot::kNormals, *normals));
  FileReport report;
  Cooked cooked = {
      MakeTexture(Prepare(Identify(request, StoredMips::kAsNeeded, report), request, report), report)};
  cooked.findings = std::move(report.findings);
  return cooked;
}

}  // namespace lintex::test
