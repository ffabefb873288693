// The texels of environment maps, against integrals that are summed over every texel of the sky.
#include "base/words.h"
#include "edits/sphere_support.h"
#include "kernels/simd.h"

namespace lintex::test {
namespace {

double DotOf(const Triple& a, const Triple& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

// Trowbridge and Reitz's distribution, by the cosine of the half vector.
double GgxOf(double cosine, double alpha) {
  const double root = cosine * cosine * (alpha * alpha - 1) + 1;
  return alpha * alpha / (std::numbers::pi * root * root);
}

class Environments : public Edits {
 protected:
  struct SkyTexel {
    Triple direction;
    double solid_angle;
    Triple light;
  };

  void Panorama(int width, const std::function<Triple(const Triple&)>& light) {
    sky.clear();
    for (int i = 0; i < width * width / 2; ++i) {
      const Triple direction = PanoramaDirection(i % width, i / width, width);
      sky.push_back({direction, SolidAngleOfRow(i / width, width), light(direction)});
    }
    Exr("sky.exr", width, width / 2, [&](int x, int y) {
      const auto [red, green, blue] = sky[y * width + x].light;
      return Rgba{static_cast<float>(red), static_cast<float>(green), static_cast<float>(blue), 1};
    });
  }

  // Over a dark ground, with a blue lamp beside the sun.
  void SunnySky(int width, const Triple& sun, double radius) {
    Panorama(width, [&](const Triple& to) {
      if (DotOf(to, sun) > std::cos(radius)) return Triple{5000, 4000, 2000};
      if (DotOf(to, {0, 0.6, -0.8}) > 0.997) return Triple{0, 0, 300};
      return to[1] > 0 ? Triple{0.6, 0.8, 1} : Triple{0.2, 0.1, 0.05};
    });
  }

  Triple Reflected(const Triple& normal, double roughness) const {
    Triple sum{};
    double weights = 0;
    for (const SkyTexel& texel : sky) {
      const double cosine = DotOf(normal, texel.direction);
      if (cosine <= 0) continue;
      const double weight =
          GgxOf(std::sqrt((1 + cosine) / 2), roughness * roughness) * cosine * texel.solid_angle;
      sum = {sum[0] + weight * texel.light[0], sum[1] + weight * texel.light[1],
             sum[2] + weight * texel.light[2]};
      weights += weight;
    }
    return {sum[0] / weights, sum[1] / weights, sum[2] / weights};
  }

  // The largest relative error of about 40 texels and the brightest.
  double ErrorOf(const Image& faces, double roughness) const {
    const int side = faces.width(), count = 6 * side * side;
    std::vector<int> chosen = {0};
    for (int i = 0; i < count; ++i) {
      if (faces.At(i % side, i / side)[0] > faces.At(chosen[0] % side, chosen[0] / side)[0]) chosen[0] = i;
      if (i % (count / 40 | 1) == 0) chosen.push_back(i);
    }
    double largest = 0;
    for (const int i : chosen) {
      const Triple exact =
          Reflected(SpecDirection(i / side / side, i % side, i / side % side, side), roughness);
      for (size_t c = 0; c < 3; ++c)
        largest = std::max(largest, std::abs(faces.At(i % side, i / side)[c] / exact[c] - 1));
    }
    return largest;
  }

  nlohmann::json Envmap(std::string_view arguments) const {
    return Files(fmt::format("envmap {} -o out", arguments)).at(0);
  }
  nlohmann::json Harmonics() const { return nlohmann::json::parse(ReadText(dir / "out/sky_sh.json")); }

  // Irradiance over pi in red, by equations 3, 7 and 8 of Ramamoorthi and Hanrahan.
  static double FromHarmonics(const nlohmann::json& file, const Triple& normal) {
    const auto [x, y, z] = normal;
    const std::array terms = {0.282095,
                              0.488603 * y * 2 / 3,
                              0.488603 * z * 2 / 3,
                              0.488603 * x * 2 / 3,
                              1.092548 * x * y / 4,
                              1.092548 * y * z / 4,
                              0.315392 * (3 * z * z - 1) / 4,
                              1.092548 * x * z / 4,
                              0.546274 * (x * x - y * y) / 4};
    double sum = 0;
    for (size_t i = 0; i < terms.size(); ++i) sum += terms[i] * file["coefficients"][i][0].get<double>();
    return sum;
  }

  std::vector<SkyTexel> sky;
};

TEST_F(Environments, MatchTheIntegralAndKeepTheEnergyOfASun) {
  for (const auto& [sun, radius] : {std::pair{Triple{0.48, 0.64, 0.6}, 0.15}, {Triple{0, 1, 0}, 0.03}}) {
    SunnySky(160, sun, radius);
    Envmap("sky.exr --size 64x64");
    const SourceImage specular = Load("out/sky_specular.ktx2"), diffuse = Load("out/sky_diffuse.ktx2");
    ASSERT_EQ(specular.stored_levels, 4);
    for (int level = 1; level < 4; ++level)
      EXPECT_LT(ErrorOf(LevelOf(specular, level), level / 3.0), 0.015) << level;
    EXPECT_LT(ErrorOf(diffuse.pixels, 1), 0.005);
    double energy = 0;
    for (const SkyTexel& texel : sky) energy += texel.light[0] * texel.solid_angle;
    for (int level = 0; level < 4; ++level)
      EXPECT_NEAR(EnergyOfCube(LevelOf(specular, level))[0] / energy, 1, 0.01) << level;
    Envmap("sky.exr --size 16x16 --mips full");
    for (int level = 0; level < 5; ++level)
      EXPECT_NEAR(EnergyOfCube(LevelOf(Load("out/sky_specular.ktx2"), level))[0] / energy, 1, 0.03) << level;
  }
}

TEST_F(Environments, AWhiteSkyStaysWhite) {
  Png("sky.png", Image8(12, 6, 1, {255}));
  EXPECT_THAT(Codes(Envmap("sky.png --size 20x20 --mips full --format f32")), IsEmpty());
  const SourceImage specular = Load("out/sky_specular.ktx2");
  std::vector<Image> levels = specular.mips;
  levels.insert(levels.end(), {specular.pixels, Load("out/sky_diffuse.ktx2").pixels});
  for (const Image& level : levels)
    EXPECT_LT(LargestDifference(level, MakeImage(level.width(), level.height(), level.layout(), {1})), 1e-6);
  EXPECT_NEAR(FromHarmonics(Harmonics(), {0.48, 0.64, 0.6}), 1, 1e-3);
}

TEST_F(Environments, HarmonicsHoldASmoothSkyAndNeverGoNegative) {
  Panorama(64, [](const Triple& to) { return Triple{std::pow(1 + DotOf(to, {0.2, 0.5, -0.35}), 2), 1, 1}; });
  Envmap("sky.exr --size 8x8");
  EXPECT_EQ(Harmonics()["window"], 1);
  for (int face = 0; face < 6; ++face) {
    const Triple normal = SpecDirection(face, 0, 1, 5);
    EXPECT_NEAR(FromHarmonics(Harmonics(), normal), Reflected(normal, 1)[0], 0.005);
  }
  SunnySky(64, {0.48, 0.64, 0.6}, 0.15);
  Envmap("sky.exr --size 8x8");
  const nlohmann::json file = Harmonics();
  EXPECT_GT(file["window"], 0.8);
  for (int i = 0; i < 6 * 81; ++i)
    EXPECT_GE(FromHarmonics(file, SpecDirection(i / 81, i % 9, i / 9 % 9, 9)), 0);
}

TEST_F(Environments, SixFacesAndACubeFileAreSummedOverTheirTexels) {
  SunnySky(128, {0.48, 0.64, 0.6}, 0.15);
  Convert("sky.exr --cubemap -o sky.dds --mips none --role color");
  Files("extract sky.dds -o faces");
  const Image faces = Load("sky.dds").pixels;
  sky.clear();
  for (int i = 0; i < 6 * 32 * 32; ++i) {
    const Triple to = SpecDirection(i / 32 / 32, i % 32, i / 32 % 32, 32);
    const Rgba texel = faces.At(i % 32, i / 32);
    const double ahead = std::max({std::abs(to[0]), std::abs(to[1]), std::abs(to[2])});
    sky.push_back({to, std::pow(ahead, 3) / (16 * 16), {texel[0], texel[1], texel[2]}});
  }
  for (const char* input : {"sky.dds", "faces"}) {
    fs::remove_all(dir / "out");
    Envmap(fmt::format("{} --size 16x16", input));
    EXPECT_LT(ErrorOf(Load("out/sky_specular.ktx2").mips.at(0), 1), 0.005) << input;
  }
}

TEST_F(Environments, ASourcesColorIsConvertedOnce) {
  Png("sky.png", Image8(8, 4, 3, {188, 188, 188}));
  EXPECT_EQ(Envmap("sky.png --size 8x8 --primaries bt2020")["input_transfer"], "srgb");
  EXPECT_NEAR(Load("out/sky_diffuse.ktx2").pixels.At(1, 1)[0], SrgbToLight(188 / 255.0), 1e-3);
  // ITU-R BT.2087 gives the matrix.
  Png("sky.png", Image8(8, 4, 3, {0, 255, 255}));
  Envmap("sky.png --size 8x8 --primaries bt2020 --invert r,g,b");
  EXPECT_THAT(Load("out/sky_diffuse.ktx2").pixels.At(1, 1), Near({0.6274F, 0.0691F, 0.0164F, 1}, 1e-3F));
}

TEST_F(Environments, BadValuesAreReportedAndDoNotSpread) {
  Panorama(16, [](const Triple& to) { return to[1] > 0.95 ? Triple{INFINITY, NAN, -50} : Triple{1, 1, 1}; });
  EXPECT_THAT(Codes(Envmap("sky.exr --size 8x8")), testing::IsSupersetOf({"nan", "infinity", "clipped"}));
  const Rgba under_them = Load("out/sky_diffuse.ktx2").pixels.At(4, 2 * 8 + 4);
  EXPECT_LT(under_them[0], 65504);
  EXPECT_GT(under_them[2], 0.8);
}

TEST_F(Environments, AreHalvesUnlessThatWouldClipTheSun) {
  for (const auto& [light, format] : {std::pair{6e4, "f16"}, {7e4, "f32"}}) {
    Panorama(8, [light = light](const Triple&) { return Triple{light, 1, 1}; });
    EXPECT_EQ(Envmap("sky.exr --size 4x4 --strict")["format"], format);
  }
}

TEST_F(Environments, AnEngineSettlesTheLevelsAndTheOrientation) {
  // cmgen mirrors a sky in X, and Filament looks up roughness r at level (n - 1) r (2 - r).
  SunnySky(96, {0.48, 0.64, 0.6}, 0.15);
  Envmap("sky.exr --size 32x32 --engine filament");
  for (SkyTexel& texel : sky) texel.direction[0] *= -1;
  EXPECT_LT(ErrorOf(Load("out/sky_specular.ktx").mips.at(0), 1 - std::sqrt(0.5)), 0.02);
  EXPECT_EQ(Harmonics()["holds"], "irradiance/pi");
  EXPECT_LT(Harmonics()["coefficients"][3][0], 0);
}

TEST_F(Environments, AreTheSameOnEveryThreadCountAndInstructionSet) {
  SunnySky(70, {0.48, 0.64, 0.6}, 0.15);
  std::set<std::string> results;
  int threads = 0;
  for (const Simd simd : SupportedSimd()) {
    Envmap(fmt::format("sky.exr --size 17x17 --format f32 --force --simd {} --threads {}", Name(simd),
                       ++threads));
    std::string all;
    for (const std::string& name : Outputs()) all += ReadText(dir / "out" / name);
    results.insert(all);
  }
  EXPECT_EQ(results.size(), 1);
}

// Of glTF's specular BRDF times the cosine, over the directions of the light, for a Fresnel term of F0 = 1
// and F0 = 0.
std::array<double, 2> AlbedoOfGgx(double view_z, double alpha) {
  constexpr int kSteps = 200;
  const Triple view = {std::sqrt(1 - view_z * view_z), 0, view_z};
  const auto root = [alpha](double z) { return std::sqrt(alpha * alpha + (1 - alpha * alpha) * z * z); };
  std::array<double, 2> sums{};
  for (int row = 0; row < kSteps; ++row) {
    for (int column = 0; column < kSteps; ++column) {
      const double z = (row + 0.5) / kSteps, around = (column + 0.5) / kSteps * std::numbers::pi;
      const Triple light = {std::sqrt(1 - z * z) * std::cos(around), std::sqrt(1 - z * z) * std::sin(around),
                            z};
      const double length = std::sqrt(2 + 2 * DotOf(view, light));
      const double reflected = GgxOf((z + view_z) / length, alpha) * 0.5 /
                               (z * root(view_z) + view_z * root(z)) * z * 2 * std::numbers::pi /
                               (kSteps * kSteps);
      sums = {sums[0] + reflected, sums[1] + reflected * std::pow(1 - length / 2, 5)};
    }
  }
  return sums;
}

TEST_F(Environments, TheBrdfTableIsTheIntegralOfGgx) {
  EXPECT_EQ(Files("envmap --brdf -o brdf.ktx2 --size 8x8")[0]["levels"], 1);
  const SourceImage table = Load("brdf.ktx2");
  EXPECT_TRUE(table.IsRedGreen());
  for (const auto& [x, y] : {std::pair{0, 4}, {1, 7}, {3, 3}, {6, 3}, {7, 7}}) {
    const auto [whole, bias] = AlbedoOfGgx((x + 0.5) / 8, std::pow((y + 0.5) / 8, 2));
    EXPECT_NEAR(table.pixels.At(x, y)[0], whole - bias, 0.005) << x << " " << y;
    EXPECT_NEAR(table.pixels.At(x, y)[1], bias, 0.005) << x << " " << y;
  }
  EXPECT_EQ(Files("envmap --brdf -o brdf.png --size 8x8")[0]["format"], "u16");
  // A mirror reflects Schlick's term.
  EXPECT_NEAR(table.pixels.At(2, 0)[1], std::pow(1 - 2.5 / 8, 5), 0.002);
}

}  // namespace
}  // namespace lintex::test
