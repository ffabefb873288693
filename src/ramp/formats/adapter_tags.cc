#include "ramp/formats/adapter_tags.h"

#include <cmath>
#include <pugixml.hpp>

#include "base/text.h"
#include "ramp/formats/lines.h"

namespace lintex::ramp {
namespace {

RampFile FromFormula(const PowerFormula& formula) {
  for (size_t c = 0; c < 3; ++c) {
    if (formula.exponent[c] <= 0)
      Fail("the {} gamma is {:g}; it must be above 0", kChannelNames[c], formula.exponent[c]);
  }
  const auto response = [&](size_t c, double input) {
    return std::lerp(formula.low[c], formula.high[c], std::pow(input, formula.exponent[c]));
  };
  // An entry for every 16-bit input, so that resampling adds no error of note.
  return {.ramp = SampleCurves(SameGrid(EvenInputs(65536)), response), .is_table = false, .formula = formula};
}

RampFile ReadVcgtFormula(ByteView tag) {
  PowerFormula formula;
  for (size_t c = 0; c < 3; ++c) {
    formula.exponent[c] = ReadFixed(tag, 12 + 12 * c);
    formula.low[c] = ReadFixed(tag, 16 + 12 * c);
    formula.high[c] = ReadFixed(tag, 20 + 12 * c);
  }
  return FromFormula(formula);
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

// 256 entries of each channel, with no header.
RampFile ReadMlut(ByteView tag) {
  const auto entry = [&](size_t c, size_t i) {
    return ReadBig<uint16_t>(tag, 2 * (c * kCommonEntries + i)) / 65535.0;
  };
  return {.ramp = Tabulate(kCommonEntries, entry), .bits = 16};
}

// Whatever prefix the file gives its namespace.
pugi::xml_node WcsChild(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return Split(child.name(), ':').back() == name; });
}

pugi::xml_node WcsCurve(pugi::xml_node curves, size_t channel) {
  constexpr std::array<std::string_view, 3> kNames = {"RedTRC", "GreenTRC", "BlueTRC"};
  const pugi::xml_node curve = WcsChild(curves, kNames[channel]);
  if (curve.empty()) Fail("its calibration has no {}", kNames[channel]);
  return curve;
}

double WcsNumber(std::string_view word) {
  const std::optional<double> value = ParseDouble(Trim(word));
  if (!value || std::abs(*value) > kMaxTableValue) Fail("{} is not a usable value", Excerpt(word));
  return *value;
}

// Microsoft's schema names the parameters, and gives no formula. Gamma, Offset1 and Gain are taken as the
// three terms of a vcgt formula, as DisplayCAL takes them.
RampFile ReadWcsFormula(pugi::xml_node curves) {
  PowerFormula formula;
  bool is_guess = false;
  for (size_t c = 0; c < 3; ++c) {
    const pugi::xml_node curve = WcsCurve(curves, c);
    const auto term = [&](const char* name, const char* otherwise) {
      return WcsNumber(curve.attribute(name).as_string(otherwise));
    };
    formula.exponent[c] = term("Gamma", "1");
    formula.high[c] = term("Gain", "1");
    formula.low[c] = term("Offset1", "0");
    for (const char* name : {"Offset1", "Offset2", "Offset3", "TransitionPoint"})
      is_guess |= term(name, "0") != 0;
  }
  RampFile file = FromFormula(formula);
  if (is_guess) {
    Warn(
        file.findings, "guessed-formula",
        "its MS00 curves have offsets or a transition point, whose use Windows does not document; Offset1 is "
        "read as black, and the others are ignored");
  }
  return file;
}

std::vector<double> WcsList(pugi::xml_node list) {
  std::vector<double> numbers;
  for (LineReader lines(list.child_value()); lines.Next();) {
    for (const std::string_view word : WordsOfLine(lines.text())) numbers.push_back(WcsNumber(word));
  }
  return numbers;
}

RampFile ReadWcsTables(pugi::xml_node curves) {
  RampFile file;
  for (size_t c = 0; c < 3; ++c) {
    const pugi::xml_node curve = WcsCurve(curves, c);
    Channel& channel = file.ramp.channels[c];
    channel = {WcsList(WcsChild(curve, "Input")), WcsList(WcsChild(curve, "Output"))};
    const size_t entries = file.ramp.entries();
    if (entries < 2 || entries > kMaxTableRows || channel.inputs.size() != entries ||
        channel.outputs.size() != entries)
      Fail("its curves must all have the same number of inputs and outputs, from 2 to {}", kMaxTableRows);
    if (std::ranges::adjacent_find(channel.inputs, std::greater_equal()) != channel.inputs.end())
      Fail("the {} inputs do not increase", kChannelNames[c]);
    channel.inputs = SnapInputs(std::move(channel.inputs));
  }
  return file;
}

// The tag holds three XML files of the Windows Color System. The first, the device model, may have a
// calibration.
std::optional<RampFile> ReadWcs(ByteView tag) {
  const std::string text = DecodeText(Slice(tag, ReadBig<uint32_t>(tag, 8), ReadBig<uint32_t>(tag, 12)));
  if (text.find("AdapterGammaConfiguration") == std::string::npos) return std::nullopt;
  pugi::xml_document document;
  const pugi::xml_parse_result result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) Fail("its device model is not valid XML: {}", ToLower(result.description()));
  const pugi::xml_node adapter =
      WcsChild(WcsChild(document.document_element(), "Calibration"), "AdapterGammaConfiguration");
  if (const pugi::xml_node curves = WcsChild(adapter, "ParameterizedCurves")) return ReadWcsFormula(curves);
  if (const pugi::xml_node curves = WcsChild(adapter, "HDRToneResponseCurves")) return ReadWcsTables(curves);
  return std::nullopt;
}

constexpr std::array<std::string_view, 3> kAdapterTags = {"vcgt", "MS00", "mLUT"};

std::optional<RampFile> ReadAdapterTag(const Profile& profile, std::string_view signature) {
  const Profile::Tag* tag = profile.Find(signature);
  if (tag == nullptr) return std::nullopt;
  if (signature == "MS00") return ReadTag(profile, *tag, "MS10", ReadWcs);
  return signature == "vcgt" ? ReadTag(profile, *tag, "vcgt", ReadVcgt)
                             : ReadTag(profile, *tag, "", ReadMlut);
}

// Whether the tag holds a ramp that is a code or more from `ramp`, or may hold one.
bool HoldsOtherRamp(const Profile& profile, std::string_view signature, const Ramp& ramp) {
  try {
    const std::optional<RampFile> other = ReadAdapterTag(profile, signature);
    return other && std::ranges::any_of(EvenInputs(kCommonEntries), [&](double input) {
             const auto differs = [&](size_t c) {
               return std::abs(other->ramp.At(c, input) - ramp.At(c, input)) >= 1.0 / 255;
             };
             return differs(0) || differs(1) || differs(2);
           });
  } catch (const Error&) {
    return true;
  }
}

bool MayHoldWcsRamp(const Profile& profile) {
  try {
    return ReadAdapterTag(profile, "MS00").has_value();
  } catch (const Error&) {
    return true;
  }
}

}  // namespace

std::optional<RampFile> ReadAdapterRamp(const Profile& profile) {
  std::optional<RampFile> file;
  std::string_view read_from;
  for (const std::string_view signature : kAdapterTags) {
    if (!file) {
      file = ReadAdapterTag(profile, signature);
      read_from = signature;
    } else if (HoldsOtherRamp(profile, signature, file->ramp)) {
      Warn(file->findings, "two-ramps",
           fmt::format("its {0} and {1} tags hold different ramps, and {0} is read", read_from, signature));
    }
  }
  return file;
}

void RemoveAdapterRamps(Profile& profile, Findings& findings) {
  if (MayHoldWcsRamp(profile)) {
    profile.Remove("MS00");
    AddOnce(findings, {"tag-removed", Severity::kNote,
                       "the source's MS00 tag is left out, since Windows would load the old ramp from it"});
  }
  for (const std::string_view signature : {"vcgt", "vcgp", "mLUT"}) profile.Remove(signature);
}

}  // namespace lintex::ramp
