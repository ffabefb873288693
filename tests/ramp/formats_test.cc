#include <numeric>
#include <random>

#include "ramp/formats/profile.h"
#include "ramp_support.h"

namespace lintex::ramp {
namespace {

using enum FileFormat;
using test::ErrorOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;

RampFile Read(std::string_view text, std::string_view extension) {
  return DecodeRamp(AsBytes(text), extension);
}
std::string Refusal(std::string_view text, std::string_view extension) {
  return ErrorOf([&] { Read(text, extension); });
}
std::string Text(const Bytes& bytes) { return std::string(AsText(bytes)); }

// Rises from 0 to 1 in random steps, so it stays near enough to the identity for GDI.
RampFile RandomRising(size_t entries, std::mt19937& random) {
  RampFile file = {.ramp = Tabulate(entries, [&](size_t, size_t i) {
                     return i == 0 ? 0 : static_cast<double>(1 + random() % 100);
                   })};
  for (Channel& channel : file.ramp.channels) {
    std::partial_sum(channel.outputs.begin(), channel.outputs.end(), channel.outputs.begin());
    const double total = channel.outputs.back();
    for (double& value : channel.outputs) value /= total;
  }
  return file;
}

Bytes ProfileWith(std::string_view signature, ByteView data) {
  Profile profile = Profile::NewDisplay({kSrgb, kSrgb, kSrgb});
  profile.Set(signature, data);
  return profile.Save();
}

Bytes Vcgt(uint32_t kind, std::initializer_list<uint16_t> words) {
  Bytes tag = StartTag("vcgt");
  AppendBig(tag, kind);
  for (const uint16_t word : words) AppendBig(tag, word);
  return ProfileWith("vcgt", tag);
}

TEST(RampFormats, EachRoundTripsToHalfAStep) {
  std::mt19937 random(1);
  for (const FileFormat format : TableFormats()) {
    SCOPED_TRACE(Name(format));
    for (int round = 0; round < 5; ++round) {
      const int entries = format == kDxgi ? 1025 : 256;
      const RampFile source = RandomRising(entries, random);
      const Bytes bytes = Convert(source, {.format = format});
      const RampFile read = DecodeRamp(bytes, ExtensionOf(format));
      EXPECT_EQ(read.format, format);
      EXPECT_THAT(Codes(read.findings), ElementsAre());
      EXPECT_LE(Distance(read.ramp, ResponseOf(source.ramp), entries),
                format == kLegacy8 ? 0.501 / 255 : 0.501 * kStep);
      EXPECT_TRUE(Convert(read, {.format = format}) == bytes);
    }
  }
}

TEST(RampFormats, AreKnownWithoutTheirExtensions) {
  for (const FileFormat format : TableFormats()) {
    const Ramp read = DecodeRamp(Make(PowerCurves(), {.format = format}), ".bin").ramp;
    EXPECT_LT(Distance(read, Powers, format == kDxgi ? 1025 : 256), 0.002) << Name(format);
  }
  EXPECT_THAT(ErrorOf([] { DecodeRamp(Bytes(2400), ".bin"); }), HasSubstr("--input-format"));
  EXPECT_EQ(DecodeRamp(Bytes(2400), ".bin", {.format = kDrm}).ramp.entries(), 300U);
  EXPECT_EQ(DecodeRamp(Bytes(2400), ".bin", {.format = kXrandr}).ramp.entries(), 400U);
}

TEST(RampFormats, ResamplingKeepsBothEndsAndARisingCurveRising) {
  std::mt19937 random(2);
  for (int round = 0; round < 50; ++round) {
    RampFile source = RandomRising(round == 0 ? 256 : 2 + random() % 600, random);
    source.ramp.after = {.scale = {0.5, 0.75, 0.25}, .offset = {0.125, 0.25, 0}};
    const RampFile there =
        DecodeRamp(Convert(source, {kJson, round == 0 ? 1024 : 2 + random() % 2000}), ".json");
    const RampFile back = DecodeRamp(Convert(there, {kJson, source.ramp.entries()}), ".json");
    for (const RampFile* file : {&there, &back}) {
      EXPECT_EQ(Distance(file->ramp, ResponseOf(source.ramp), 2), 0);
      for (const Channel& channel : file->ramp.channels) {
        EXPECT_TRUE(std::is_sorted(channel.outputs.begin(), channel.outputs.end()));
      }
    }
  }
}

TEST(RampFormats, EntriesAndBitsAreSeparate) {
  for (const FileFormat format : {kIcc, kCsv, kJson}) {
    const RampFile read = DecodeRamp(Make(PowerCurves(), {format, 1024, 8}), ExtensionOf(format));
    EXPECT_EQ(read.ramp.entries(), 1024U);
    EXPECT_EQ(read.bits, 8);
    EXPECT_LE(Distance(read.ramp, Powers, 1024), 0.501 / 255);
  }
  EXPECT_THROW(Make({}, {.format = kGdi, .entries = 1024}), UsageError);
  EXPECT_THROW(Make({}, {.format = kMhc2, .entries = 4097}), UsageError);
  EXPECT_THROW(Make({}, {.format = kDrm, .bits = 8}), UsageError);
  EXPECT_THROW(Make({}, {.format = kCube, .bits = 16}), UsageError);
}

TEST(RampFormats, RawLayoutsAreThoseOfTheStructures) {
  const RampSettings recipe = {.effect = {.gain = {1, 0.6, 0.2}}};
  const Bytes planar = Make(recipe, {.format = kD3d9});
  const Bytes drm = Make(recipe, {.format = kDrm});
  const Bytes legacy = Make(recipe, {.format = kLegacy8});
  const Bytes dxgi = Make(recipe, {.format = kDxgi});
  EXPECT_THAT((std::array{planar.size(), drm.size(), legacy.size(), dxgi.size()}),
              ElementsAre(1536, 2048, 768, 12324));
  EXPECT_EQ(Make(recipe, {.format = kXrandr}), planar);
  for (int c = 0; c < 3; ++c) {
    const int white = 255 - 102 * c;
    EXPECT_EQ(ReadLittle<uint16_t>(planar, 512 * c + 510), 257 * white);
    EXPECT_EQ(ReadLittle<uint16_t>(drm, 8 * 255 + 2 * c), 257 * white);
    EXPECT_EQ(legacy[256 * c + 255], white);
    EXPECT_FLOAT_EQ(ReadLittle<float>(dxgi, 24 + 12 * 1024 + 4 * c), static_cast<float>(white) / 255);
  }
}

TEST(RampFormats, Direct3d9sDefaultOf0To255IsTheIdentity) {
  Bytes bytes;
  for (int i = 0; i < 768; ++i) AppendLittle(bytes, static_cast<uint16_t>(i % 256));
  const RampFile read = DecodeRamp(bytes, ".d3d9");
  EXPECT_EQ(Convert(read, {.format = kGdi}), Make({}, {.format = kGdi}));
  EXPECT_THAT(Codes(read.findings), ElementsAre("low-byte-ramp"));
  // A fade that has nearly reached black is not such a ramp.
  const Bytes dark = Make({.effect = {.gain = {0.002, 0.002, 0.002}}}, {.format = kD3d9});
  EXPECT_NEAR(DecodeRamp(dark, ".d3d9").ramp.At(0, 1), 0.002, kStep);
}

TEST(RampFormats, ADxgiFileOfFewPointsIsNotReadAsMostlyBlack) {
  const RampFile read = DecodeRamp(Make(PowerCurves(), {kDxgi, 17}), ".dxgi");
  EXPECT_LT(Distance(read.ramp, Powers, 17), 1e-7);
  EXPECT_THAT(Codes(read.findings), ElementsAre("guessed-control-points"));
  const RampFile negative = DecodeRamp(Make({.effect = {.invert = true}}, {.format = kDxgi}), ".dxgi");
  EXPECT_LT(Distance(negative.ramp, [](size_t, double x) { return 1 - x; }), 1e-7);
  EXPECT_THAT(negative.findings, testing::IsEmpty());
}

TEST(RampFormats, EveryTruncationIsRefusedWithItsPlaceOrIsItselfWhole) {
  for (const FileFormat format : TableFormats()) {
    SCOPED_TRACE(Name(format));
    const FormatTraits traits = TraitsOf(format);
    const Bytes whole = Make(PowerCurves(), {format, std::max<size_t>(traits.min_entries, 4)});
    const size_t last_cell = AsText(whole).find_last_of(" ,") + 1;
    for (size_t length = 0; length < whole.size(); ++length) {
      const Bytes prefix(whole.begin(), whole.begin() + length);
      const std::string error = ErrorOf([&] { DecodeRamp(prefix, ExtensionOf(format)); });
      // These formats do not mark their end, and no format needs its final line feed.
      const bool may_be_whole = ((format == kCube || format == kCsv) && length > last_cell) ||
                                ((format == kCal || format == kJson) && length == whole.size() - 1) ||
                                (format == kDrm && length % 8 == 0) || (format == kXrandr && length % 6 == 0);
      if (may_be_whole) continue;
      ASSERT_TRUE(error.find("line ") != error.npos || error.find("offset ") != error.npos)
          << length << ": " << error;
    }
  }
}

TEST(RampFormats, DamagedBytesGiveARampOrAnError) {
  std::mt19937 random(3);
  for (const FileFormat format : {kIcc, kMhc2, kCal, kCube, kCsv, kJson, kDxgi}) {
    const Bytes whole = Make(PowerCurves(), {format, 3});
    int refused = 0;
    for (int round = 0; round < 150; ++round) {
      Bytes bytes = whole;
      const size_t reach = std::min<size_t>(bytes.size(), 260);
      for (int i = 0; i < 3; ++i) {
        const size_t from_edge = random() % reach;
        bytes[round % 2 == 0 ? from_edge : bytes.size() - 1 - from_edge] ^=
            static_cast<uint8_t>(1 << random() % 8);
      }
      refused +=
          !ErrorOf([&] { Convert(DecodeRamp(bytes, ExtensionOf(format)), {.format = format}); }).empty();
    }
    EXPECT_GT(refused, 0) << Name(format);
  }
}

TEST(RampText, ReadsTheSameHoweverItWasSaved) {
  const auto replace = [](const std::string& text, char from, std::string_view to) {
    return Join(Split(text, from), to);
  };
  for (const FileFormat format : {kCal, kCube, kCsv, kJson}) {
    const std::string plain = Text(Make(PowerCurves(), {format, 5}));
    std::string utf16le = "\xFF\xFE";
    std::string utf16be = "\xFE\xFF";
    for (const char c : replace(plain, '\n', "\r\n")) {
      utf16le += {c, '\0'};
      utf16be += {'\0', c};
    }
    for (const std::string& variant :
         {replace(plain, '\n', "\r\n"), replace(plain, '\n', "\r"), "\xEF\xBB\xBF" + plain, utf16le, utf16be,
          replace(plain, format == kCsv ? ',' : ' ', "\t"), replace(plain, ',', ",\t"),
          "\n\n" + replace(plain, '\n', "  \n \n"),
          "# caf\xE9, \"1 2 3\n" + replace(plain, '\n', " # after\n# between\n"), std::string(Trim(plain))}) {
      for (const std::string& extension : {ExtensionOf(format), std::string(".txt")}) {
        EXPECT_EQ(Read(variant, extension).ramp.channels, Read(plain, extension).ramp.channels) << variant;
      }
    }
  }
}

TEST(RampText, MistakesAreNamedWithTheirLines) {
  EXPECT_EQ(Refusal("LUT_1D_SIZE 2\n0 0 0\n\n1 x 1\n", ".cube"), "line 4: 'x' is not a number");
  EXPECT_EQ(Refusal("LUT_1D_SIZE 2\n0 0 nan\n1 1 1\n", ".cube"), "line 2: 'nan' is not a number");
  EXPECT_THAT(Refusal("LUT_1D_SIZE 2\n0 0 0\n1 1 1\n1 1 1\n", ".cube"), HasSubstr("line 4: more than"));
  EXPECT_THAT(Refusal("LUT_1D_SIZE 99999999999\n", ".cube"), HasSubstr("line 1: "));
  EXPECT_THAT(Refusal("LUT_1D_SIZE 2\nLUT_3D_SIZE 2\n", ".cube"), ContainsRegex("line 2: .*3D"));
  EXPECT_THAT(Refusal("LUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE 1 1\n0 0 0\n1 1 1", ".cube"), HasSubstr("empty"));
  EXPECT_THAT(Refusal("CAL\nDEVICE_CLASS \"OUTPUT\"\n", ".cal"), ContainsRegex("line 2: .*DISPLAY"));
  EXPECT_EQ(Refusal("r,g,b\nO,0,0\n0.5,0.5,0.5\n1,1,1\n", ".csv"), "line 2: 'O' is not a number");
  EXPECT_THAT(Refusal("0,0,0,0\n0.5,0.5,,0.5\n1,1,1,1\n", ".csv"), HasSubstr("line 2: "));
  EXPECT_EQ(Refusal("0,0,0\n#N/A,0.5,0.5\n1,1,1\n", ".csv"), "line 2: '#N/A' is not a number");
  EXPECT_EQ(Refusal("input,r,g,b\n0,0,0,\n1,1,1,\n", ".csv"), "line 2: 3 values under 4 headings");
  EXPECT_THAT(Refusal("red8,green8,blue8\n0,0,0\n256,1,1\n", ".csv"), HasSubstr("line 3: '256'"));
  EXPECT_THAT(Refusal("{\n\"red\": [0, 1],\n\"green\": [0 1]}", ".json"), HasSubstr("line 3: "));
  EXPECT_THAT(Refusal(R"({"red": [0, 1], "green": [0, "1"]})", ".json"), HasSubstr("green[1]"));
  EXPECT_THAT(Refusal(R"({"red": [0, 65535]})", ".json"), HasSubstr("\"bits\""));
  EXPECT_THAT(Refusal("{\"red\": " + std::string(100000, '['), ".json"), HasSubstr("nested"));
  EXPECT_THAT(Refusal("version https://git-lfs.github.com/spec/v1\n", ".icc"), HasSubstr("Git LFS"));
}

TEST(RampText, CsvReadsWhatSpreadsheetsAndScriptsSave) {
  for (const std::string_view text : {
           "0,0,0\n0.2,0.4,0.6\n1,1,1\n",
           "My monitor;;;\n;;;\nInput;Red;Green;Blue;\n0;0;0;0;\n0,5;0,2;0,4;0,6;\n1;1;1;1;\n",
           "\"B\",\"G\",\"R\"\n\"0\",\"0\",\"0\"\n\"0,6\",\"0,4\",\"0,2\"\n\"1\",\"1\",\"1\"\n",
           "index,r,g,b\n0,0,0,0\n1,51,102,153\n2,255,255,255\n",
           ",red,green,blue\n1,0,0,0\n2,13107,26214,39321\n3,65535,65535,65535\n",
           "b,g,r,input,note\n0,0,0,0,black\n0.6,0.4,0.2,0.5,\"gray, nearly\"\n1,1,1,1,white\n",
           ",b,g,r\n0,0,0,0\n1,0.6,0.4,0.2\n2,1,1,1\n",
           "  0   0   0\n 2e-1 .4 +0.6\n 1 1 1\n",
       }) {
    const RampFile read = Read(text, ".csv");
    for (size_t c = 0; c < 3; ++c)
      EXPECT_NEAR(read.ramp.At(c, 0.5), 0.2 + 0.2 * static_cast<double>(c), 1e-12) << text;
    EXPECT_THAT(read.findings, testing::IsEmpty());
  }
  EXPECT_THAT(Codes(Read("0\n900\n", ".csv").findings), ElementsAre("guessed-depth"));
  EXPECT_EQ(Read("red16,green16,blue16\n0,0,0\n255,255,255\n", ".csv").ramp.At(0, 1), 255 * kStep);
}

TEST(RampText, CubeDomainsAreReadInBothDialectsAndKept) {
  const std::string rows = "0 0 0\n2 4 8\n16 16 16\n";
  const std::string adobe = "LUT_1D_SIZE 3\nDOMAIN_MIN 0 0 0\nDOMAIN_MAX 16 16 16\n";
  for (const std::string& header : {adobe, std::string("LUT_1D_SIZE 3\nLUT_1D_INPUT_RANGE 0.0 16.0\n")}) {
    const RampFile read = Read(header + rows, ".cube");
    EXPECT_EQ(read.ramp.At(1, 8), 4);
    EXPECT_THAT(Text(Convert(read, {.format = kCube})), testing::StartsWith(adobe));
    EXPECT_EQ(DecodeRamp(Convert(read, {.format = kCsv}), ".csv").ramp.channels, read.ramp.channels);
    Findings findings;
    EXPECT_EQ(ReadLittle<uint16_t>(ConvertRamp(read, {.format = kD3d9}, findings), 510), 16384);
    EXPECT_THAT(Codes(findings), ElementsAre("domain-cut"));
  }
  EXPECT_THAT(Text(Make({}, {kCube, 2})), testing::StartsWith("LUT_1D_SIZE 2\n0.0"));
}

TEST(RampProfile, ReadsAFormulaAndATableOfOneChannel) {
  // In 16.16: gamma 2 from 0.25 to 0.75 in red, and the identity in the others.
  const RampFile formula =
      DecodeRamp(Vcgt(1, {2, 0, 0, 0x4000, 0, 0xC000, 1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 1, 0}), ".icc");
  EXPECT_LT(Distance(
                formula.ramp, [](size_t c, double x) { return c == 0 ? 0.25 + 0.5 * x * x : x; }, 1000),
            1e-9);
  EXPECT_EQ(DecodeRamp(Vcgt(0, {1, 3, 2, 0, 13107, 65535}), ".icc").ramp.At(2, 0.5), 0.2);
  EXPECT_THAT(ErrorOf([] {
                DecodeRamp(Vcgt(0, {3, 256, 2, 0}), ".icc");
              }),
              ContainsRegex("vcgt tag at offset .*truncated"));
  EXPECT_THAT(ErrorOf([] { DecodeRamp(Vcgt(0, {2, 2, 1, 0, 0}), ".icc"); }), HasSubstr("2 channels"));
}

TEST(RampProfile, ABaseKeepsItsOtherTags) {
  const Bytes plain = ProfileWith("mine", AsBytes("private data!"));
  EXPECT_THAT(ErrorOf([&] { DecodeRamp(plain, ".icc"); }), HasSubstr("no ramp"));
  RampSettings recipe = PowerCurves();
  recipe.base = DecodeRamp(plain, ".icc", {.accept_plain_profile = true});
  for (const FileFormat format : {kIcc, kMhc2}) {
    const Bytes bytes = Make(recipe, {.format = format});
    const Profile profile(bytes);
    ASSERT_NE(profile.Find("mine"), nullptr);
    EXPECT_EQ(AsText(profile.Data(*profile.Find("mine"))), "private data!");
    EXPECT_LT(Distance(DecodeRamp(bytes, ".icc").ramp, Powers), kStep);
  }
}

TEST(RampProfile, ARampThatChangesTagsIsNotLeftInBoth) {
  const Bytes mhc2 = Convert(DecodeRamp(Make(PowerCurves(), {.format = kIcc}), ".icc"), {.format = kMhc2});
  EXPECT_EQ(Profile(mhc2).Find("vcgt"), nullptr);
  const Bytes vcgt = Convert(DecodeRamp(mhc2, ".icc"), {.format = kIcc});
  EXPECT_LT(Distance(DecodeRamp(vcgt, ".icc").ramp, Powers), 2 * kStep);
  EXPECT_EQ(DecodeRamp(vcgt, ".icc", {.format = kMhc2}).ramp.channels, IdentityRamp().channels);
}

TEST(RampProfile, Mhc2HasTheDocumentedLayout) {
  const Profile profile(Make({.effect = {.gain = {1, 0.5, 0.25}}}, {kMhc2, 2}));
  ASSERT_NE(profile.Find("lumi"), nullptr);
  const ByteView tag = profile.Data(*profile.Find("MHC2"));
  ASSERT_EQ(tag.size(), 36U + 48 + 3 * 16);
  EXPECT_EQ(ReadBig<uint32_t>(tag, 8), 2U);
  for (uint32_t c = 0; c < 3; ++c) {
    EXPECT_EQ(ReadBig<uint32_t>(tag, ReadBig<uint32_t>(tag, 20) + 20 * c), 0x10000U);  // The diagonal.
    const auto table = ReadBig<uint32_t>(tag, 24 + 4 * c);
    EXPECT_TRUE(HasText(tag, table, "sf32"));
    EXPECT_EQ(ReadBig<uint32_t>(tag, table + 12), 0x10000U >> c);
  }
}

TEST(RampDevice, JsonAndTheRawStructureSayTheSame) {
  Bytes raw;
  AppendLittle<uint32_t>(raw, 0);
  for (const float value : {1.25F, -0.25F}) AppendLittle(raw, value);
  AppendLittle<uint32_t>(raw, 4);
  for (const float value : {0.0F, 0.125F, 0.5F, 1.0F}) AppendLittle(raw, value);
  raw.resize(4116, 0xFF);
  const std::string json = R"({"ScaleAndOffsetSupported": false, "max_converted_value": 1.25, // Headroom.
    "MinConvertedValue": -0.25, "NumGammaControlPoints": 4, "ControlPointPositions": [0, 0.125, 0.5, 1, 0]})";
  for (const ByteView whole : {ByteView(raw), AsBytes(json)}) {
    const Device device = DecodeDevice(whole);
    EXPECT_THAT(device.points, ElementsAre(0, 0.125, 0.5, 1));
    EXPECT_EQ(std::tuple(device.min_value, device.max_value, device.has_scale_offset),
              std::tuple(-0.25, 1.25, false));
    for (size_t length = 0; length < whole.size(); ++length) {
      ASSERT_THROW(DecodeDevice(Bytes(whole.begin(), whole.begin() + length)), Error) << length;
    }
  }
  EXPECT_THAT(ErrorOf([] { DecodeDevice(AsBytes(R"({"max": 2})")); }), HasSubstr("MaxConvertedValue"));
  EXPECT_THAT(ErrorOf([] { DecodeDevice(AsBytes(R"({"ControlPointPositions": [0, 1, 0.5]})")); }),
              HasSubstr("increase"));
}

}  // namespace
}  // namespace lintex::ramp
