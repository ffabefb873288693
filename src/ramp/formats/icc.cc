#include "ramp/formats/adapter_tags.h"
#include "ramp/formats/formats.h"
#include "ramp/formats/profile.h"

namespace lintex::ramp {
namespace {

constexpr size_t kMhc2HeaderBytes = 36;
constexpr size_t kMatrixValues = 12;  // Three rows of four.

constexpr Luminance kSrgbDisplay = {0.2, 80};

// What an MHC2 tag holds besides its tables.
struct Mhc2Extras {
  Luminance luminance;
  std::array<double, kMatrixValues> matrix = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
};

Mhc2Extras ReadMhc2Extras(ByteView tag) {
  Mhc2Extras extras = {.luminance = {ReadFixed(tag, 12), ReadFixed(tag, 16)}};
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
  AppendFixed(out, extras.luminance.black);
  AppendFixed(out, extras.luminance.peak);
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

// The Y of an XYZ tag, or 0 where there is none.
double LuminanceInTag(const Profile& profile, std::string_view signature) {
  const Profile::Tag* tag = profile.Find(signature);
  return tag == nullptr ? 0 : ReadTag(profile, *tag, "XYZ ", [](ByteView xyz) { return ReadFixed(xyz, 12); });
}

// For a profile that has no MHC2 tag yet.
Luminance FindLuminance(const Profile& profile, Findings& findings) {
  const double white = LuminanceInTag(profile, "lumi");
  if (white <= kSrgbDisplay.black) {
    Warn(findings, "assumed-luminance",
         fmt::format(
             "the display's luminance is not known, so the profile claims {} to {} cd/m2, which Windows "
             "passes on to games; --luminance BLACK,PEAK gives it",
             kSrgbDisplay.black, kSrgbDisplay.peak));
    return kSrgbDisplay;
  }
  if (const double black = LuminanceInTag(profile, "bkpt"); black > 0 && black < 1)
    return {black * white, white};
  AddOnce(findings, {"assumed-luminance", Severity::kNote,
                     fmt::format("the display's black is taken as {} cd/m2; --luminance BLACK,PEAK gives it",
                                 kSrgbDisplay.black)});
  return {kSrgbDisplay.black, white};
}

void SetMhc2Tables(Profile& profile, const Ramp& ramp, std::optional<Luminance> luminance,
                   Findings& findings) {
  const Profile::Tag* tag = profile.Find("MHC2");
  Mhc2Extras extras = tag != nullptr ? ReadTag(profile, *tag, "MHC2", ReadMhc2Extras) : Mhc2Extras{};
  if (luminance || tag == nullptr)
    extras.luminance = luminance ? *luminance : FindLuminance(profile, findings);
  // The lumi tag is the white of a full screen, which cannot pass the peak.
  const double white = LuminanceInTag(profile, "lumi");
  if (white <= 0 || (luminance && white > luminance->peak))
    profile.Set("lumi", XyzTag({0, extras.luminance.peak, 0}));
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
  const Profile::Tag* mhc2 = profile.Find("MHC2");
  const bool wants_mhc2 = mhc2 != nullptr && format == FileFormat::kMhc2;
  std::optional<RampFile> adapter = wants_mhc2 ? std::nullopt : ReadAdapterRamp(profile);
  RampFile file;
  if (adapter) {
    if (format == FileFormat::kMhc2) Fail("the profile has no MHC2 tag; --input-format icc reads its ramp");
    file = std::move(*adapter);
    file.format = FileFormat::kIcc;
    if (mhc2 != nullptr) {
      file.findings.push_back(
          {"two-ramps", Severity::kWarning,
           "it also has an MHC2 tag, which is not read; --input-format mhc2 reads that one"});
    }
  } else if (mhc2 != nullptr) {
    file = ReadTag(profile, *mhc2, "MHC2", ReadMhc2);
    file.format = FileFormat::kMhc2;
  } else if (accept_plain && profile.IsRgbDisplay()) {
    file = {.ramp = IdentityRamp(), .format = FileFormat::kIcc, .is_table = false};
    file.findings.push_back({"no-ramp", Severity::kNote, "the profile has no ramp, which is the identity"});
  } else {
    Fail("the profile has no ramp: there is none in a vcgt, MS00, mLUT or MHC2 tag");
  }
  file.profile.assign(bytes.begin(), bytes.end());
  return file;
}

// In both writers, a ramp that moves to the other tag leaves the first, or it would be applied twice.

Bytes WriteVcgtProfile(const Ramp& ramp, int bits, const ProfileSource& source, Findings& findings) {
  Profile profile = StartProfile(source);
  if (CameFrom(source, FileFormat::kMhc2)) SetMhc2Tables(profile, IdentityRamp(), std::nullopt, findings);
  RemoveAdapterRamps(profile, findings);
  Bytes tag = StartTag("vcgt");
  AppendBig<uint32_t>(tag, 0);
  AppendBig<uint16_t>(tag, 3);
  AppendBig(tag, static_cast<uint16_t>(ramp.entries()));
  AppendBig(tag, static_cast<uint16_t>(bits / 8));
  Append(tag, WritePlanar(ramp, bits, std::endian::big));
  profile.Set("vcgt", tag);
  return profile.Save();
}

Bytes WriteMhc2Profile(const Ramp& ramp, std::optional<Luminance> luminance, const ProfileSource& source,
                       Findings& findings) {
  Profile profile = StartProfile(source);
  for (const std::string_view needed : {"rXYZ", "gXYZ", "bXYZ", "wtpt"}) {
    if (!profile.Find(needed))
      Fail("the source profile has no {} tag, which Windows needs beside MHC2", needed);
  }
  if (CameFrom(source, FileFormat::kIcc)) RemoveAdapterRamps(profile, findings);
  SetMhc2Tables(profile, ramp, luminance, findings);
  return profile.Save();
}

}  // namespace lintex::ramp
