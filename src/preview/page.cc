#include "preview/page.h"

#include "base/markup.h"
#include "blocks/compress.h"
#include "os/paths.h"
#include "preview/page_assets.h"
#include "report/text.h"
#include "usage/describe.h"

namespace lintex {
namespace {

std::string Base64(ByteView bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (size_t at = 0; at < bytes.size(); at += 3) {
    const size_t count = std::min<size_t>(3, bytes.size() - at);
    uint32_t group = 0;
    for (size_t i = 0; i < count; ++i) group |= uint32_t{bytes[at + i]} << (16 - 8 * i);
    for (size_t i = 0; i < 4; ++i) text += i <= count ? kDigits[group >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

// `kind` is its class, and its text for those who cannot see it.
std::string Picture(std::string_view kind, const Thumbnail& thumbnail) {
  return fmt::format(
      R"(<img class="{0}" alt="{0}" loading="lazy" decoding="async" src="data:{1};base64,{2}">)", kind,
      thumbnail.media_type, Base64(thumbnail.file));
}

std::string RenderViews(const FileReport& file, const Views& views) {
  if (views.source.file.empty()) return "";
  std::string html = R"(<div class="split">)" + Picture("source", views.source);
  if (views.result.file.empty()) return html + "</div>\n";
  html += Picture("result", views.result);
  html += R"(<div class="line"></div><div class="sides"><span>source</span><span>result</span></div>)"
          R"(<input type="range" aria-label="Split between source and result"></div><div class="mips">)";
  if (!views.result_detail.file.empty()) {
    html += fmt::format(R"(<button class="detail" title="detail" aria-pressed="false">{}{}</button>)",
                        Picture("result-detail", views.result_detail),
                        Picture("source-detail", views.source_detail));
  }
  for (size_t i = 0; i < views.mips.size(); ++i) {
    const Shape shape = Shape{file.width, file.height}.AtLevel(static_cast<int>(i) + 1);
    html +=
        fmt::format(R"(<button title="mip {}, {}x{}{}" aria-pressed="false">{}</button>)", i + 1, shape.width,
                    shape.height, std::max(shape.width, shape.height) > kMipSide ? ", reduced" : "",
                    Picture("mip", views.mips[i]));
  }
  return html + "</div>\n";
}

bool IsGuess(const FileReport& file) { return file.role && file.confidence == Confidence::kLow; }

std::string RenderUsage(const FileReport& file) {
  const std::string usage = DescribeUsage(file);
  return usage.empty() ? "" : fmt::format("<p class=\"usage\">{}</p>\n", EscapeMarkup(usage));
}

std::string RenderDecision(const FileReport& file, int pictures) {
  if (!file.role) return "";
  std::string facts = fmt::format("{}x{}", file.width, file.height);
  if (file.format) facts += fmt::format(", {}", Name(*file.format));
  if (file.output_transfer && file.role == Role::kColor) {
    facts += fmt::format(", {} to {}", InputCurveName(file), TransferName(*file.output_transfer));
  }
  if (file.mean_angle) {
    facts += fmt::format(", mean angle {:.2f}°", *file.mean_angle);
  } else if (file.psnr) {
    facts += *file.psnr >= kExactPsnr ? ", exact" : fmt::format(", PSNR {:.1f} dB", *file.psnr);
  }
  if (pictures > 1) facts += fmt::format(", first of {} pictures", pictures);
  return fmt::format("<p><span class=\"role\">{}</span> {}{}</p>\n<p class=\"reason\">{}</p>\n{}",
                     Name(*file.role), IsGuess(file) ? R"(<b class="guess">guess</b> )" : "", facts,
                     EscapeMarkup(file.reason), RenderUsage(file));
}

std::string RenderFindings(const FileReport& file) {
  std::string html;
  if (file.status == Status::kFailed)
    html += fmt::format("<p class=\"failure\">Failed: {}</p>\n", EscapeMarkup(file.error));
  html += "<ul>";
  for (const Finding& finding : file.findings) {
    html += fmt::format(R"(<li class="{0}"><b>{0}: {1}</b> {2}<div class="fix">{3}</div></li>)",
                        Name(finding.level), EscapeMarkup(finding.code), EscapeMarkup(finding.message),
                        EscapeMarkup(finding.fix));
  }
  return html + "</ul>\n";
}

std::string RenderCard(const FileReport& file, const Views& views, const fs::path& name) {
  std::optional<Severity> worst;
  for (const Finding& finding : file.findings) worst = std::max(worst.value_or(finding.level), finding.level);
  if (file.status == Status::kFailed) worst = Severity::kError;
  return fmt::format("<article data-role=\"{}\" data-level=\"{}\"{}>\n{}<h2>{}</h2>\n{}{}</article>\n",
                     file.role ? Name(*file.role) : "", worst ? Name(*worst) : "",
                     IsGuess(file) ? " data-guess" : "", RenderViews(file, views), EscapeMarkup(ToUtf8(name)),
                     RenderDecision(file, views.pictures), RenderFindings(file));
}

fs::path SharedFolder(const Report& report) {
  if (report.files.empty()) return {};
  fs::path shared = os::AbsolutePath(report.files[0].input).parent_path();
  for (const FileReport& file : report.files) {
    const fs::path folder = os::AbsolutePath(file.input).parent_path();
    while (shared.has_relative_path() &&
           std::mismatch(shared.begin(), shared.end(), folder.begin(), folder.end()).first != shared.end()) {
      shared = shared.parent_path();
    }
  }
  return shared;
}

}  // namespace

std::string RenderPage(const Report& report, std::span<const Views> views, const fs::path& root) {
  const fs::path folder = root.empty() ? SharedFolder(report) : os::AbsolutePath(root);
  std::string html(kPageHead);
  for (size_t i = 0; i < report.files.size(); ++i) {
    const FileReport& file = report.files[i];
    html += RenderCard(file, views[i], os::AbsolutePath(file.input).lexically_proximate(folder));
  }
  return html.append(kPageTail);
}

}  // namespace lintex
