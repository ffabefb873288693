#include "plan/model_node.h"

#include <list>
#include <set>

#include "base/spelling.h"
#include "base/words.h"
#include "codecs/ktx2.h"
#include "codecs/png.h"
#include "engines/choice.h"
#include "findings/codes.h"
#include "gltf/images.h"
#include "gltf/rewrite.h"
#include "options/option_table.h"
#include "pipeline/recipe/web.h"
#include "report/budget.h"

namespace lintex {
namespace {

// The way from the model to the texture's own file. Empty if that has none.
std::string LinkTo(const Node& texture, const Node& model) {
  if (texture.is_transient) return "";
  return ToUtf8(
      PathFromUtf8(texture.output.name).lexically_relative(PathFromUtf8(model.output.name).parent_path()));
}

// A loader decodes color slots as sRGB and no others, and a KTX2 file's own curve goes to the GPU with it.
void CheckCurve(ModelNode::Reading reading, const FileReport& texture) {
  const bool is_color = reading == ModelNode::Reading::kColor;
  if (reading == ModelNode::Reading::kAlphaOnly || texture.output_transfer == (is_color ? kSrgb : kLinear))
    return;
  Fail(
      "glTF takes only {} there, but it is stored as {} for the role {}; leave out --role and "
      "--output-transfer",
      is_color ? "sRGB color" : "linear data", TransferName(texture.output_transfer.value_or(kLinear)),
      Name(texture.role.value_or(Role::kColor)));
}

// No Basis Universal format keeps every texel, so such a texture goes into the model as a PNG.
bool NeedsPng(ByteView file, const FileReport& texture) {
  const bool is_exact = texture.sampling && texture.sampling->value == Name(Sampling::kExact);
  return is_exact && IsKtx2(file) &&
         (texture.format == Format::kU8 || texture.format == Format::kSrgb8 ||
          texture.format == Format::kU16);
}

// Under --format same, whether the options can change nothing of a texture but its size.
bool OnlyResizes(TextureOptions options) {
  if (options.format != Format::kSame) return false;
  const TextureOptions none;
  options.format = none.format;
  options.container = none.container;
  options.engine = none.engine;
  options.max_size = none.max_size;
  options.round_size = none.round_size;
  options.filter = none.filter;
  options.wrap = none.wrap;
  options.ignore = none.ignore;
  // These only tell what it is, or ask for a quality that its own bytes have.
  options.naming = none.naming;
  options.default_role = none.default_role;
  options.default_alpha = none.default_alpha;
  options.sampling = none.sampling;
  options.min_psnr = none.min_psnr;
  options.quality = none.quality;
  return DescribeOptions(options) == DescribeOptions(none);
}

Finding NoteOnGrowth(const ModelSizes& sizes, bool keeps_fallback, bool has_basis) {
  return MakeNote(
      FindingCode::kModelGrew,
      fmt::format("it grew from {} to {}", DescribeBytes(sizes.download_before),
                  DescribeBytes(sizes.download_after)),
      fmt::format("for a smaller download, try {}{}--max-size N",
                  keeps_fallback ? "no --keep-fallback, " : "",
                  has_basis ? "--container webp, which saves no GPU memory, --rdo 1, --smallest 40 or "
                            : "--container webp or "));
}

void WritePieces(const gltf::Pieces& file, ByteSink& sink, const FileReport& report) {
  sink.Begin(report);
  sink.Reserve(file.size());
  for (const auto& [offset, bytes] : file.all()) sink.WriteAt(offset, bytes);
}

class ModelWriter {
 public:
  ModelWriter(const ModelNode& node, const Job& job, NodeIo& io) : node_(node), job_(job), io_(io) {}

  void Write(FileReport& report) {
    gltf::RewriteRequest request = {.file = Load(0),
                                    .keep_fallback = node_.keeps_fallback,
                                    .is_glb = LowerExtension(node_.output.path) == ".glb",
                                    .stem = node_.side_stem,
                                    .load = [&](const std::string& uri) { return LoadUri(uri); }};
    for (const auto& [index, image] : node_.images) {
      const Node& texture = *node_.waits_for[image.texture];
      WithErrorContext(QuoteName(ToUtf8(texture.MainSource().Name().filename())),
                       [&, &index = index, &image = image] {
                         request.images[index] = NewImageOf(texture);
                         CheckCurve(image.reading, io_.ReportOf(texture));
                       });
    }
    const gltf::Rewritten made = gltf::Rewrite(request);

    sizes_.download_before = node_.source_bytes;
    sizes_.download_after = made.model.size();
    for (const auto& [name, file] : made.side_files) sizes_.download_after += file.size();
    for (const auto& [texture, image] : new_images_)
      sizes_.download_after += made.linked.contains(image.path) ? image.bytes.size() : 0;
    if (sizes_.download_after > sizes_.download_before && !new_images_.empty())
      report.findings.push_back(NoteOnGrowth(sizes_, node_.keeps_fallback, has_basis_));

    const auto needs_extension = [](const auto& entry) {
      return gltf::TypeOfImage(entry.second.bytes)->texture_extension != nullptr;
    };
    if (node_.keeps_fallback && std::ranges::none_of(new_images_, needs_extension)) {
      report.findings.push_back(
          MakeNote(FindingCode::kOptionUnused, "--keep-fallback is unused: no new image is KTX2 or WebP"));
    }

    // An image that was not converted may still be of such a type.
    if (const EngineInfo* engine = EngineOf(node_.options))
      std::ranges::move(JudgeRequiredTypes(made.required_types, *engine, Severity::kWarning),
                        std::back_inserter(report.findings));

    for (const auto& [name, file] : made.side_files) WritePieces(file, io_.SideFile(name), report);
    WritePieces(made.model, io_.MainOutput(), report);
    report.model = sizes_;
    report.gpu_bytes = sizes_.gpu_after;
  }

 private:
  ByteView Load(size_t input) {
    const fs::path& file = node_.inputs[input].source.path;
    if (!loaded_.contains(input))
      loaded_[input] =
          WithErrorContext(ToUtf8(file), [&] { return io_.Read(input, [&] { return os::ReadFile(file); }); });
    return loaded_[input].view();
  }

  ByteView LoadUri(const std::string& uri) {
    const auto input = node_.input_of_uri.find(uri);
    if (input == node_.input_of_uri.end()) Fail("it changed while its textures were converted");
    return Load(input->second);
  }

  const gltf::NewImage& NewImageOf(const Node& texture) {
    const auto [entry, is_new] = new_images_.try_emplace(&texture);
    gltf::NewImage& image = entry->second;
    if (!is_new) return image;
    const FileReport& report = io_.ReportOf(texture);
    image = {io_.BytesOf(texture), LinkTo(texture, node_)};
    if (NeedsPng(image.bytes, report))
      image = {pngs_.emplace_back(EncodePng(DecodeKtx2(image.bytes, {job_.limits}).pixels))};
    gltf::CheckImage(image.bytes);
    has_basis_ |= IsKtx2(image.bytes);

    const Source& source = texture.MainSource();
    Buffer original = source.Read(job_.limits);
    const uint64_t before = EstimateDecodedSize(original.view(), LowerExtension(source.Name())).texels;
    const uint64_t after = uint64_t{1} * report.width * report.height;
    // Encoding it again would only cost a JPEG a generation.
    if (before == after && !IsKtx2(image.bytes) && OnlyResizes(texture.OptionsFor(report.role)) &&
        gltf::TypeOfImage(original.view()) == gltf::TypeOfImage(image.bytes))
      image = {originals_.emplace_back(std::move(original)).view()};
    sizes_.gpu_before += GpuBytesOfPicture(before > 0 ? before : after);
    sizes_.gpu_after += IsKtx2(image.bytes) ? report.gpu_bytes : GpuBytesOfPicture(after);
    return image;
  }

  const ModelNode& node_;
  const Job& job_;
  NodeIo& io_;
  std::map<size_t, Buffer> loaded_;
  std::map<const Node*, gltf::NewImage> new_images_;
  std::list<Bytes> pngs_;
  std::list<Buffer> originals_;
  ModelSizes sizes_;
  bool has_basis_ = false;
};

}  // namespace

std::vector<Finding> JudgeRequiredTypes(std::span<const gltf::ImageType* const> types,
                                        const EngineInfo& engine, Severity level) {
  std::vector<Finding> findings;
  for (const gltf::ImageType* type : types) {
    const std::optional<Container> container = ContainerOfExtension(type->file_extension);
    if (container && std::ranges::count(engine.in_models, *container) > 0) continue;
    findings.push_back(MakeFinding(
        FindingCode::kNotLoadable, level,
        fmt::format("it requires {}, which {} does not import", type->texture_extension, engine.name),
        fmt::format("convert the model that it was made from with --engine {}", engine.name)));
  }
  return findings;
}

std::string ModelNode::Settings(const Plan&) const {
  std::string text = fmt::format("model {} {} {} {} {}\n", LowerExtension(output.path), side_stem,
                                 keeps_fallback, source_bytes, Name(options.engine.value_or(Engine::kNone)));
  for (const auto& [index, image] : images)
    text += fmt::format("{} {} {}\n", index, image.texture, LinkTo(*waits_for[image.texture], *this));
  for (const Finding& finding : findings) text += finding.message + '\n';
  return text;
}

// Even those that it need not read count toward its size.
std::vector<fs::path> ModelNode::SettingsFiles(const Plan&) const {
  std::vector<fs::path> files;
  for (const NodeInput& input : inputs) files.push_back(input.source.path);
  return files;
}

// It holds each input once, and its new images, which are seldom more than twice the old ones.
uint64_t ModelNode::Footprint(const Limits&) const { return 2 * source_bytes; }

void ModelNode::Make(const Job& job, const Plan&, NodeIo& io, FileReport& report) const {
  ModelWriter(*this, job, io).Write(report);
}

void ModelNode::Inspect(const Job&, const Plan&, FileReport&) const {}

}  // namespace lintex
