#include <cmath>

#include "ramp/formats/formats.h"
#include "ramp/formats/profile.h"

namespace lintex::ramp {
namespace {

constexpr size_t kMhc2HeaderBytes = 36;
constexpr size_t kMatrixValues = 12;  // Three rows of four.

// What an MHC2 tag holds besides its tables. The luminances default to those of the sRGB reference display.
struct Mhc2Extras {
  double min_luminance = 0.2;
  double peak_luminance = 80;
  std::array<double, kMatrixValues> matrix = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
};

// Runs `read` on a tag's data. Its messages count offsets from the tag's start, so this says where that is.
template <typename Read>
auto ReadTag(const Profile& profile, const Profile::Tag& tag, std::string_view type, const Read& read) {
  try {
    if (!HasText(profile.Data(tag), 0, type)) Fail("it does not start with '{}'", type);
    return read(profile.Data(tag));
  } catch (const Error& error) {
    Fail("in the {} tag at offset {}: {}", tag.signature, tag.offset, error.what());
  }
}

RampFile ReadVcgtFormula(ByteView tag) {
  std::array<Rgb, 3> terms{};  // Gamma, minimum and maximum.
  for (size_t c = 0; c < 3; ++c) {
    for (size_t i = 0; i < 3; ++i) terms[c][i] = ReadFixed(tag, 12 + 12 * c + 4 * i);
    if (terms[c][0] <= 0) Fail("the {} gamma is {:g}; it must be above 0", kChannelNames[c], terms[c][0]);
  }
  const auto formula = [&](size_t c, double input) {
    return std::lerp(terms[c][1], terms[c][2], std::pow(input, terms[c][0]));
  };
  // An entry for every 16-bit input, so that resampling adds no error of note.
  return {.ramp = SampleCurves(SameGrid(EvenInputs(65536)), formula), .is_table = false};
}

RampFile ReadVcgt(ByteView tag) {
  const auto kind = ReadBig<uint32_t>(tag, 8);
  if (kind == 1) return ReadVcgtFormula(tag);
  if (kind != 0) Fail("its type is {}, neither a table (0) nor a formula (1)", kind);
  const size_t channels = ReadBig<uint16_t>(tag, 12);
  const size_t entries = ReadBig<uint16_t>(tag, 14);
  size_t width = ReadBig<uint16_t>(tag, 16);
  // Adobe Gamma declares one-byte entries and writes two.
  if (tag.size() == 1584 && channels == 3 && entries == 256 && width == 1) width = 2;
  if (channels != 1 && channels != 3) Fail("it has {} channels, not 1 or 3", channels);
  if (width != 1 && width != 2) Fail("its entries have {} bytes, not 1 or 2", width);
  if (entries < 2) Fail("it has {} entries; a ramp needs at least 2", entries);
  const ByteView table = Slice(tag, 18, channels * entries * width);
  const auto entry = [&](size_t c, size_t i) {
    const size_t index = c % channels * entries + i;
    return width == 1 ? table[index] / 255.0 : ReadBig<uint16_t>(table, 2 * index) / 65535.0;
  };
  return {.ramp = Tabulate(entries, entry), .bits = static_cast<int>(8 * width)};
}

Mhc2Extras ReadMhc2Extras(ByteView tag) {
  Mhc2Extras extras = {.min_luminance = ReadFixed(tag, 12), .peak_luminance = ReadFixed(tag, 16)};
  const uint64_t matrix = ReadBig<uint32_t>(tag, 20);
  for (size_t i = 0; matrix != 0 && i < kMatrixValues; ++i) {
    if (i % 4 != 3) extras.matrix[i] = ReadFixed(tag, matrix + 4 * i);
  }
  return extras;
}

RampFile ReadMhc2(ByteView tag) {
  const size_t entries = ReadBig<uint32_t>(tag, 8);
  if (entries == 1 || entries > 4096) Fail("it has {} entries, not 0 or 2 to 4096", entries);
  RampFile file = {.ramp = IdentityRamp(), .is_table = entries != 0};
  if (file.is_table) {
    file.ramp = Tabulate(entries, [&](size_t c, size_t i) {
      const uint64_t table = ReadBig<uint32_t>(tag, 24 + 4 * c);
      if (!HasText(tag, table, "sf32")) Fail("the {} table does not start with 'sf32'", kChannelNames[c]);
      return ReadFixed(tag, table + 8 + 4 * i);
    });
  }
  if (ReadMhc2Extras(tag).matrix != Mhc2Extras{}.matrix) {
    file.findings.push_back({"mhc2-matrix", Severity::kWarning,
                             "its MHC2 tag also has a color matrix, which is no part of the ramp; only an "
                             "icc or mhc2 output keeps it"});
  }
  return file;
}

Bytes Mhc2Tag(const Ramp& ramp, const Mhc2Extras& extras) {
  Bytes out = StartTag("MHC2");
  AppendBig(out, static_cast<uint32_t>(ramp.entries()));
  AppendFixed(out, extras.min_luminance);
  AppendFixed(out, extras.peak_luminance);
  AppendBig(out, static_cast<uint32_t>(kMhc2HeaderBytes));
  for (size_t c = 0; c < 3; ++c) {
    AppendBig(out,
              static_cast<uint32_t>(kMhc2HeaderBytes + 4 * kMatrixValues + c * (8 + 4 * ramp.entries())));
  }
  for (const double value : extras.matrix) AppendFixed(out, value);
  for (const Channel& channel : ramp.channels) {
    Append(out, StartTag("sf32"));
    for (const double value : channel.outputs) AppendFixed(out, value);
  }
  return out;
}

void SetMhc2Tables(Profile& profile, const Ramp& ramp) {
  Mhc2Extras extras;
  if (const Profile::Tag* tag = profile.Find("MHC2")) {
    extras = ReadTag(profile, *tag, "MHC2", ReadMhc2Extras);
  } else if (const Profile::Tag* luminance = profile.Find("lumi")) {
    const double white =
        ReadTag(profile, *luminance, "XYZ ", [](ByteView xyz) { return ReadFixed(xyz, 12); });
    if (white > extras.min_luminance) extras.peak_luminance = white;
  }
  if (!profile.Find("lumi")) profile.Set("lumi", XyzTag({0, extras.peak_luminance, 0}));
  profile.Set("MHC2", Mhc2Tag(ramp, extras));
}

bool CameFrom(const ProfileSource& source, FileFormat format) {
  return source.file != nullptr && source.file->format == format;
}

Profile StartProfile(const ProfileSource& source) {
  if (source.file == nullptr || source.file->profile.empty()) return Profile::NewDisplay(source.response);
  return Profile(source.file->profile);
}

}  // namespace

RampFile ReadProfile(ByteView bytes, FileFormat format, bool accept_plain) {
  const Profile profile(bytes);
  const Profile::Tag* vcgt = profile.Find("vcgt");
  const Profile::Tag* mhc2 = profile.Find("MHC2");
  RampFile file;
  if (mhc2 != nullptr && (format == FileFormat::kMhc2 || vcgt == nullptr)) {
    file = ReadTag(profile, *mhc2, "MHC2", ReadMhc2);
    file.format = FileFormat::kMhc2;
  } else if (vcgt != nullptr) {
    if (format == FileFormat::kMhc2) Fail("the profile has no MHC2 tag; --input-format icc reads its vcgt");
    file = ReadTag(profile, *vcgt, "vcgt", ReadVcgt);
    file.format = FileFormat::kIcc;
    if (mhc2 != nullptr) {
      file.findings.push_back(
          {"two-ramps", Severity::kWarning,
           "it has vcgt and MHC2 tags, and vcgt is read; --input-format mhc2 reads the other"});
    }
  } else if (accept_plain && profile.IsRgbDisplay()) {
    file = {.ramp = IdentityRamp(), .format = FileFormat::kIcc, .is_table = false};
    file.findings.push_back({"no-ramp", Severity::kNote, "the profile has no ramp, which is the identity"});
  } else {
    Fail("the profile has no ramp: neither a vcgt nor an MHC2 tag");
  }
  file.profile.assign(bytes.begin(), bytes.end());
  return file;
}

// In both writers, a ramp that moves to the other tag leaves the first, or it would be applied twice.

Bytes WriteVcgtProfile(const Ramp& ramp, int bits, const ProfileSource& source) {
  Profile profile = StartProfile(source);
  if (CameFrom(source, FileFormat::kMhc2)) SetMhc2Tables(profile, IdentityRamp());
  Bytes tag = StartTag("vcgt");
  AppendBig<uint32_t>(tag, 0);
  AppendBig<uint16_t>(tag, 3);
  AppendBig(tag, static_cast<uint16_t>(ramp.entries()));
  AppendBig(tag, static_cast<uint16_t>(bits / 8));
  Append(tag, WritePlanar(ramp, bits, std::endian::big));
  profile.Set("vcgt", tag);
  return profile.Save();
}

Bytes WriteMhc2Profile(const Ramp& ramp, const ProfileSource& source) {
  Profile profile = StartProfile(source);
  for (const std::string_view needed : {"rXYZ", "gXYZ", "bXYZ", "wtpt"}) {
    if (!profile.Find(needed))
      Fail("the source profile has no {} tag, which Windows needs beside MHC2", needed);
  }
  if (CameFrom(source, FileFormat::kIcc)) profile.Remove("vcgt");
  SetMhc2Tables(profile, ramp);
  return profile.Save();
}

}  // namespace lintex::ramp
