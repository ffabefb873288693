#include "blocks/etc1s/metric.h"

#include <cmath>

#include "base/bytes.h"

namespace lintex::blocks::etc1s {
namespace {

constexpr std::array<float, 3> kLumaOfBt709 = {0.2126F, 0.7152F, 0.0722F};

// The code of one channel with the least error in that channel. Clamping makes the first guess too timid.
uint8_t BestCode(const Sums& sums, int table, int channel) {
  double total = 0, count = 0;
  for (size_t shade = 0; shade < 4; ++shade) {
    total += sums[4 * shade + channel] - sums[4 * shade + 3] * etc::kModifiers[table][shade];
    count += sums[4 * shade + 3];
  }
  const auto error_of = [&](int code) {
    double error = 0;
    for (size_t shade = 0; shade < 4; ++shade) {
      const int value = std::clamp(ExpandToByte(code, 5) + etc::kModifiers[table][shade], 0, 255);
      error += value * (value * sums[4 * shade + 3] - 2 * sums[4 * shade + channel]);
    }
    return error;
  };
  int code = static_cast<int>(std::clamp(total / count * 31 / 255 + 0.5, 0.0, 31.0));
  double least = error_of(code);
  for (const int step : {1, -1}) {
    while (code + step >= 0 && code + step < 32) {
      const double error = error_of(code + step);
      if (error >= least) break;
      least = error;
      code += step;
    }
  }
  return static_cast<uint8_t>(code);
}

Endpoint RoundedEndpoint(const Sums& sums, uint8_t table) {
  return {{BestCode(sums, table, 0), BestCode(sums, table, 1), BestCode(sums, table, 2)}, table};
}

}  // namespace

Terms SumsByShade(const Tile& tile, Selector selector) {
  // Red, green, blue and the count, in 16 bits each, so that one addition takes all four.
  constexpr uint64_t kOne = uint64_t{1} << 48;
  const auto bytes = std::bit_cast<std::array<uint8_t, sizeof(Tile)>>(tile);
  std::array<uint16_t, sizeof(Tile)> words;
  for (size_t i = 0; i < words.size(); ++i) words[i] = bytes[i];
  const auto wide = std::bit_cast<std::array<uint64_t, kTexels>>(words);
  // Even and odd texels are apart, so that neither waits.
  std::array<std::array<uint64_t, 4>, 2> packed{};
  for (int i = 0; i < kTexels; ++i) {
    packed[i % 2][ShadeOf(selector, i)] += (wide[i] & (kOne - 1)) | kOne;
  }
  for (size_t shade = 0; shade < 4; ++shade) packed[0][shade] += packed[1][shade];
  const auto counts = std::bit_cast<std::array<uint16_t, 16>>(packed[0]);
  Terms sums{};
  for (size_t i = 0; i < counts.size(); ++i) sums[i] = counts[i];
  return sums;
}

float Product(const Terms& a, const Terms& b) {
  std::array<float, 4> sums{};
  for (size_t at = 0; at < 16; at += 4) {
    for (size_t i = 0; i < 4; ++i) sums[i] += a[at + i] * b[at + i];
  }
  return (sums[0] + sums[3]) + (sums[1] + sums[2]);
}

Selector NearestShades(const Tile& tile, const Palette& palette) {
  std::array<int, 3> borders{};
  for (size_t i = 0; i < 3; ++i) borders[i] = static_cast<int>((palette.lumas[i] + palette.lumas[i + 1]) / 2);
  Selector selector = 0;
  for (int i = 0; i < kTexels; ++i) {
    const int luma = tile[i][3];
    selector |=
        static_cast<Selector>(int{luma > borders[0]} + int{luma > borders[1]} + int{luma > borders[2]})
        << 2 * i;
  }
  return selector;
}

std::array<float, kTexels> PlacesOf(const Tile& tile, const Palette& palette) {
  std::array<float, kTexels> lumas{}, places{};
  for (int i = 0; i < kTexels; ++i)
    lumas[i] = static_cast<float>(static_cast<int>(LoadAs<uint32_t>(tile[i].data()) >> 24));
  // Clamping spaces the shades unevenly, so each gap between two has a slope of its own.
  const float slope = 1 / palette.reach(), darkest = palette.lumas[0];
  for (int i = 0; i < kTexels; ++i) places[i] = (lumas[i] - darkest) * slope - 1;
  for (size_t shade = 0; palette.is_clamped && shade < 3; ++shade) {
    const float from = palette.lumas[shade], gap = std::max(palette.lumas[shade + 1] - from, 0.25F);
    const float extra = (kShadePlaces[shade + 1] - kShadePlaces[shade]) / gap - slope;
    // Halved sums with their magnitudes clamp without a branch.
    for (int i = 0; i < kTexels; ++i)
      places[i] += (std::abs(lumas[i] - from) - std::abs(lumas[i] - from - gap) + gap) * (extra / 2);
  }
  return places;
}

Terms TermsOfSelector(Selector selector, float bits) {
  Terms terms{};
  for (int i = 0; i < kTexels; ++i) {
    terms[i] = kShadePlaces[ShadeOf(selector, i)];
    terms[kSquareTerm] += terms[i] * terms[i];
  }
  terms[kBitsTerm] = bits;
  return terms;
}

Terms QueryForSelector(const Tile& tile, const Palette& palette, float lambda) {
  const std::array<float, kTexels> places = PlacesOf(tile, palette);
  const float weight = palette.reach() * palette.reach();
  Terms query{};
  for (int i = 0; i < kTexels; ++i) query[i] = -2 * weight * places[i];
  query[kBitsTerm] = lambda;
  query[kSquareTerm] = weight;
  return query;
}

// The error of a difference is its dot product with this.
template <typename Number>
std::array<Number, 3> Metric::Weighted(const std::array<Number, 3>& color) const {
  const Number luma = color[0] * kLumaOfBt709[0] + color[1] * kLumaOfBt709[1] + color[2] * kLumaOfBt709[2];
  std::array<Number, 3> weighted{};
  for (size_t c = 0; c < 3; ++c)
    weighted[c] = luma * (share_of_luma_ * kLumaOfBt709[c]) + color[c] * ((1 - share_of_luma_) / 3);
  return weighted;
}

void Metric::AddLuma(Tile& tile) const {
  const std::array<float, 3> weights = Weighted<float>({1, 1, 1});
  for (auto& texel : tile) {
    const float luma = weights[0] * texel[0] + weights[1] * texel[1] + weights[2] * texel[2];
    texel[3] = static_cast<uint8_t>(static_cast<int>(2 * luma + 1) / 2);
  }
}

float Metric::SquaresOf(const Tile& tile) const {
  double lumas = 0;
  int channels = 0;
  for (const auto& texel : tile) {
    const double luma = kLumaOfBt709[0] * texel[0] + kLumaOfBt709[1] * texel[1] + kLumaOfBt709[2] * texel[2];
    lumas += luma * luma;
    channels += texel[0] * texel[0] + texel[1] * texel[1] + texel[2] * texel[2];
  }
  return static_cast<float>(share_of_luma_ * lumas + (1.0 - share_of_luma_) / 3 * channels);
}

Palette Metric::PaletteOf(const Endpoint& endpoint) const {
  Palette palette{endpoint};
  for (int shade = 0; shade < 4; ++shade) {
    std::array<float, 3> color{};
    for (int c = 0; c < 3; ++c) color[c] = static_cast<float>(endpoint.Value(shade, c));
    const std::array<float, 3> weighted = Weighted(color);
    for (int c = 0; c < 3; ++c) {
      palette.terms[4 * shade + c] = -2 * weighted[c];
      palette.terms[4 * shade + 3] += weighted[c] * color[c];
      palette.lumas[shade] += weighted[c];
      palette.is_clamped |= endpoint.Value(shade, c) % 255 == 0;
    }
  }
  return palette;
}

void Metric::Offer(const Endpoint& endpoint, const Sums& sums, Fit& best) const {
  double error = 0;
  for (int shade = 0; shade < 4; ++shade) {
    if (sums[4 * shade + 3] == 0) continue;
    std::array<double, 3> color{};
    for (int c = 0; c < 3; ++c) color[c] = endpoint.Value(shade, c);
    const std::array<double, 3> weighted = Weighted(color);
    for (int c = 0; c < 3; ++c)
      error += weighted[c] * (color[c] * sums[4 * shade + 3] - 2 * sums[4 * shade + c]);
  }
  if (error < best.error) best = {endpoint, error};
}

// One channel can make up for what another's rounding does to luma.
void Metric::OfferNearby(const Endpoint& endpoint, const Sums& sums, Fit& best) const {
  for (int trial = 0; trial < 6 && !is_gray_ && share_of_luma_ > 0; ++trial) {
    Endpoint moved = endpoint;
    uint8_t& code = moved.color[trial / 2];
    code = static_cast<uint8_t>(std::clamp(code + trial % 2 * 2 - 1, 0, 31));
    Offer(moved, sums, best);
  }
}

Endpoint Metric::BestEndpoint(const Sums& sums) const {
  Fit best;
  for (uint8_t table = 0; table < 8; ++table) {
    const Endpoint rounded = RoundedEndpoint(sums, table);
    Offer(rounded, sums, best);
    OfferNearby(rounded, sums, best);
  }
  return best.endpoint;
}

// Base colors are 8 apart, so texels that hardly vary may come nearest on any one shade, or on any two.
Endpoint Metric::BestEndpoint(const Histogram& histogram) const {
  std::array<std::array<double, 4>, 257> below{};
  double mean = 0;
  for (size_t luma = 0; luma < histogram.size(); ++luma) {
    for (size_t c = 0; c < 4; ++c) below[luma + 1][c] = below[luma][c] + histogram[luma][c];
    mean += static_cast<double>(luma) * histogram[luma][3];
  }
  mean /= below.back()[3];
  const auto sums_about = [&](const std::array<float, 4>& lumas) {
    Sums sums{};
    for (size_t shade = 0, from = 0; shade < 4; ++shade) {
      const auto to = static_cast<size_t>(
          shade == 3 ? 256 : std::clamp((lumas[shade] + lumas[shade + 1]) / 2 + 1, 0.0F, 256.0F));
      for (size_t c = 0; c < 4; ++c) sums[4 * shade + c] = below[to][c] - below[from][c];
      from = to;
    }
    return sums;
  };
  Fit best;
  for (uint8_t table = 0; table < 8; ++table) {
    const std::array<int, 4>& modifiers = etc::kModifiers[table];
    for (const int half_steps : {3, 2, 4, 1, 5, 0, 6}) {
      if (half_steps != 3 && table >= 4) break;
      const auto base =
          static_cast<float>(mean - (modifiers[half_steps / 2] + modifiers[(half_steps + 1) / 2]) / 2.0);
      std::array<float, 4> lumas{};
      for (size_t shade = 0; shade < 4; ++shade) lumas[shade] = base + static_cast<float>(modifiers[shade]);
      const Endpoint rounded = RoundedEndpoint(sums_about(lumas), table);
      const Sums sums = sums_about(PaletteOf(rounded).lumas);
      Offer(rounded, sums, best);
      OfferNearby(rounded, sums, best);
    }
  }
  return best.endpoint;
}

std::array<float, 4> Metric::Features(const Tile& tile) const {
  std::array<int, 4> sums{};
  int squares = 0;
  for (const auto& texel : tile) {
    for (int c = 0; c < 4; ++c) sums[c] += texel[c];
    squares += texel[3] * texel[3];
  }
  const auto mean = [](int sum) { return static_cast<float>(sum) / kTexels; };
  const float of_hue = (1 - share_of_luma_) / 3;
  return {mean(sums[3]), mean(sums[0] - sums[1]) * std::sqrt(of_hue / 2),
          mean(sums[0] + sums[1] - 2 * sums[2]) * std::sqrt(of_hue / 6),
          std::sqrt(static_cast<float>(kTexels * squares - sums[3] * sums[3])) / kTexels};
}

}  // namespace lintex::blocks::etc1s
