#include "ramp/formats/profile.h"

#include <cmath>
#include <map>

#include "base/text.h"
#include "color/primaries.h"
#include "color/transfer.h"
#include "ramp/ramp.h"

namespace lintex::ramp {
namespace {

constexpr size_t kHeaderBytes = 128;
constexpr size_t kTagEntryBytes = 12;
constexpr size_t kMaxTags = 1000;
constexpr Vector3 kD50 = {0.9642, 1, 0.8249};  // ICC.1, 7.2.16.

Bytes NewHeader() {
  Bytes out(8);
  AppendBig<uint32_t>(out, 0x02100000);
  Append(out, "mntrRGB XYZ ");
  // Readers refuse a date of zero, and the real one would make the output differ between runs.
  for (const int field : {2000, 1, 1, 0, 0, 0}) AppendBig(out, static_cast<uint16_t>(field));
  Append(out, "acsp");
  out.resize(68);
  for (const double value : kD50) AppendFixed(out, value);
  out.resize(kHeaderBytes);
  return out;
}

Bytes TextTag(std::string_view text) {
  Bytes out = StartTag("text");
  Append(out, text);
  out.push_back(0);
  return out;
}

Bytes DescriptionTag(std::string_view text) {
  constexpr size_t kEmptyUnicodeAndScriptCode = 78;
  Bytes out = StartTag("desc");
  AppendBig(out, static_cast<uint32_t>(text.size() + 1));
  Append(out, text);
  out.resize(out.size() + 1 + kEmptyUnicodeAndScriptCode);
  return out;
}

Bytes CurveTag(Transfer transfer) {
  constexpr uint32_t kEntries = 1024;
  Bytes out = StartTag("curv");
  AppendBig(out, kEntries);
  for (const double input : EvenInputs(kEntries)) {
    AppendBig(out, static_cast<uint16_t>(Quantize(ToLinear(transfer, input), 16)));
  }
  return out;
}

}  // namespace

bool IsProfile(ByteView bytes) { return HasText(bytes, 36, "acsp"); }

double ReadFixed(ByteView bytes, uint64_t offset) { return ReadBig<int32_t>(bytes, offset) / 65536.0; }

void AppendFixed(Bytes& out, double value) {
  AppendBig(out, static_cast<int32_t>(std::lround(value * 65536)));
}

Bytes StartTag(std::string_view type) {
  Bytes out;
  Append(out, type);
  AppendBig<uint32_t>(out, 0);
  return out;
}

Bytes XyzTag(const std::array<double, 3>& xyz) {
  Bytes out = StartTag("XYZ ");
  for (const double value : xyz) AppendFixed(out, value);
  return out;
}

Profile::Profile(ByteView bytes) : storage_(bytes.begin(), bytes.end()) {
  const auto count = ReadBig<uint32_t>(bytes, kHeaderBytes);
  if (!IsProfile(bytes)) Fail("not an ICC profile: offset 36 does not hold 'acsp'");
  if (const auto size = ReadBig<uint32_t>(bytes, 0); size > bytes.size()) {
    Fail("truncated: the header declares {} bytes, but the file ends at offset {}", size, bytes.size());
  }
  if (count > kMaxTags) Fail("offset {}: {} tags is over the limit of {}", kHeaderBytes, count, kMaxTags);
  for (size_t i = 0; i < count; ++i) {
    const ByteView entry = Slice(bytes, kHeaderBytes + 4 + kTagEntryBytes * i, kTagEntryBytes);
    const Tag tag = {std::string(AsText(entry.first(4))), ReadBig<uint32_t>(entry, 4),
                     ReadBig<uint32_t>(entry, 8)};
    if (uint64_t{tag.offset} + tag.size > bytes.size()) {
      Fail("truncated: the '{}' tag has {} bytes at offset {}, but the file ends at {}",
           Printable(tag.signature), tag.size, tag.offset, bytes.size());
    }
    tags_.push_back(tag);
  }
}

Profile Profile::NewDisplay(const std::array<Transfer, 3>& response) {
  const Chromaticities srgb = ChromaticitiesOf(Primaries::kBt709);
  const Matrix3 to_xyz = RgbToXyz(srgb);
  const double sum = kD50[0] + kD50[1] + kD50[2];
  const Matrix3 to_d50 = Multiply(AdaptWhite(srgb.white, {kD50[0] / sum, kD50[1] / sum}), to_xyz);
  Profile profile;
  profile.storage_ = NewHeader();
  profile.Set("desc", DescriptionTag("lintex display ramp"));
  profile.Set("cprt", TextTag("No copyright claimed"));
  profile.Set("wtpt", XyzTag(Multiply(to_xyz, Vector3{1, 1, 1})));
  for (size_t c = 0; c < 3; ++c) {
    const char letter = kChannelNames[c][0];
    profile.Set(fmt::format("{}XYZ", letter), XyzTag({to_d50[0][c], to_d50[1][c], to_d50[2][c]}));
    profile.Set(fmt::format("{}TRC", letter), CurveTag(response[c]));
  }
  return profile;
}

bool Profile::IsRgbDisplay() const { return HasText(storage_, 12, "mntrRGB "); }

const Profile::Tag* Profile::Find(std::string_view signature) const {
  const auto found =
      std::find_if(tags_.begin(), tags_.end(), [&](const Tag& tag) { return tag.signature == signature; });
  return found == tags_.end() ? nullptr : &*found;
}

void Profile::Set(std::string_view signature, ByteView data) {
  Remove(signature);
  tags_.push_back({std::string(signature), storage_.size(), data.size()});
  Append(storage_, data);
}

void Profile::Remove(std::string_view signature) {
  std::erase_if(tags_, [&](const Tag& tag) { return tag.signature == signature; });
}

Bytes Profile::Save() const {
  Bytes out(storage_.begin(), storage_.begin() + kHeaderBytes);
  std::fill_n(out.begin() + 84, 16, 0);  // The checksum no longer holds; zero means that there is none.
  AppendBig(out, static_cast<uint32_t>(tags_.size()));
  const size_t data_start = out.size() + kTagEntryBytes * tags_.size();
  Bytes data;
  std::map<std::pair<size_t, size_t>, size_t> moved;  // Tags that share their data go on sharing it.
  for (const Tag& tag : tags_) {
    const auto [place, is_new] = moved.try_emplace({tag.offset, tag.size}, data_start + data.size());
    if (is_new) Append(data, Data(tag));
    data.resize(RoundUp<size_t>(data.size(), 4));
    if (data_start + data.size() > kMaxSmallFileBytes) Fail("the profile would be over the limit of 16 MiB");
    Append(out, tag.signature);
    AppendBig(out, static_cast<uint32_t>(place->second));
    AppendBig(out, static_cast<uint32_t>(tag.size));
  }
  Append(out, data);
  StoreAs(out.data(), SwapBytes(static_cast<uint32_t>(out.size())));
  return out;
}

}  // namespace lintex::ramp
