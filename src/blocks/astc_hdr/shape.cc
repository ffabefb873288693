#include "blocks/astc_hdr/shape.h"

#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace lintex::blocks::astc_hdr {
namespace {

using Covariance = std::array<Color, 4>;

constexpr Color kAllChannels = {{1, 1, 1, 1}};

template <typename Visit>
void ForEachMember(uint64_t members, const Visit& visit) {
  for (; members != 0; members &= members - 1) visit(std::countr_zero(members));
}

// Quicker than std::popcount where the compiler may not use the instruction.
int CountBits(uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return static_cast<int>(((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

uint64_t AllTexels(const Source& source) { return (uint64_t{1} << source.tables.texels()) - 1; }

// How some texels lie around their mean.
struct Cloud {
  float count = 0;
  Color mean;
  Covariance covariance;  // Sums, not means.

  float Trace(const Color& channels) const {
    return Dot({{covariance[0][0], covariance[1][1], covariance[2][2], covariance[3][3]}}, channels);
  }
  Color Times(const Color& v) const {
    return (covariance[0] * v[0] + covariance[1] * v[1]) + (covariance[2] * v[2] + covariance[3] * v[3]);
  }
  float Along(const Color& axis) const { return Dot(Times(axis), axis); }

  // Of length 1 within those channels, by power iteration. 0 if they do not vary.
  Color PrincipalAxis(const Color& channels) const {
    const float trace = Trace(channels);
    if (trace < 1e-3F) return {};
    int strongest = 0;
    for (int c = 1; c < 4; ++c) {
      if (covariance[c][c] * channels[c] > covariance[strongest][strongest] * channels[strongest])
        strongest = c;
    }
    const Color scale = channels * (1 / trace);
    Color axis = covariance[strongest] * scale;
    for (int step = 0; step < 3; ++step) axis = Times(axis) * scale;
    return axis * (1 / std::sqrt(Dot(axis, axis)));
  }
};

Cloud CloudOf(const Source& source, uint64_t members) {
  Cloud cloud;
  const Color first = source.texels[std::countr_zero(members)];  // Small numbers cancel less.
  Color sum;
  ForEachMember(members, [&](int i) {
    const Color offset = source.texels[i] - first;
    sum += offset;
    for (int c = 0; c < 4; ++c) cloud.covariance[c] += offset * offset[c];
    ++cloud.count;
  });
  const Color mean = sum * (1 / cloud.count);
  for (int c = 0; c < 4; ++c) cloud.covariance[c] = cloud.covariance[c] - mean * sum[c];
  cloud.mean = first + mean;
  return cloud;
}

SubsetShape FitSubset(const Source& source, const Shape& shape, uint64_t members) {
  const Cloud cloud = CloudOf(source, members);
  const float trace = cloud.Trace(kAllChannels);
  SubsetShape subset = {
      {cloud.mean, cloud.mean}, cloud.count, trace, trace - cloud.Along({{1, 1, 1, 0}}) / 3};
  for (int plane = 0; plane < shape.plane_count(); ++plane) {
    const Color channels = shape.ChannelsOf(plane), axis = cloud.PrincipalAxis(channels);
    float first = 0, last = 0;
    ForEachMember(members, [&](int i) {
      const float place = Dot(source.texels[i] - cloud.mean, axis);
      first = std::min(first, place), last = std::max(last, place);
    });
    const auto brightest = [&](float place) {
      const Color end = (cloud.mean + axis * place) * channels;
      return std::max({end[0], end[1], end[2]});
    };
    if (brightest(first) > brightest(last)) std::swap(first, last);
    subset.ends[0] += axis * first;
    subset.ends[1] += axis * last;
    subset.across -= cloud.Along(axis);
  }
  return subset;
}

void FitSubsets(const Source& source, const SubsetMasks& members, Shape& shape) {
  std::array<std::array<Color, 2>, kMostSubsets> ends;
  for (int s = 0; s < shape.subsets; ++s) {
    ForEachMember(members[s], [&](int i) { shape.subset_of[i] = static_cast<uint8_t>(s); });
    shape.of_subset[s] = FitSubset(source, shape, members[s]);
    ends[s] = shape.of_subset[s].ends;
  }
  Project(source, shape, ends, shape.planes);
}

// By Lloyd's algorithm, from the texel that is farthest from the mean and those farthest from all before
// them.
SubsetMasks GroupsOf(const PerTexel<Color>& colors, int texels, int groups) {
  std::array<Color, kMostSubsets> centers;
  for (int i = 0; i < texels; ++i) centers[0] += colors[i] * (1 / static_cast<float>(texels));
  const auto nearest = [&](const Color& color, int count) {
    std::pair<float, int> best = {std::numeric_limits<float>::max(), 0};
    for (int g = 0; g < count; ++g) {
      const Color offset = color - centers[g];
      if (const float distance = Dot(offset, offset); distance < best.first) best = {distance, g};
    }
    return best;
  };
  for (int g = 0; g < groups; ++g) {
    std::pair<float, int> farthest;
    for (int i = 0; i < texels; ++i)
      farthest = std::max(farthest, {nearest(colors[i], std::max(g, 1)).first, i});
    centers[g] = colors[farthest.second];
  }
  SubsetMasks members{};
  for (int round = 0; round < 2; ++round) {
    std::array<Color, kMostSubsets> sums;
    members = {};
    for (int i = 0; i < texels; ++i) {
      const int g = nearest(colors[i], groups).second;
      members[g] |= uint64_t{1} << i;
      sums[g] += colors[i];
    }
    for (int g = 0; g < groups; ++g) {
      if (members[g] != 0) centers[g] = sums[g] * (1 / static_cast<float>(CountBits(members[g])));
    }
  }
  return members;
}

// In how many texels two partitions agree, under the numbering that suits them best.
int Likeness(const SubsetMasks& a, const SubsetMasks& b, int subsets, int texels) {
  if (subsets == 2) {
    const int different = CountBits(a[0] ^ b[0]);
    return std::max(different, texels - different);
  }
  std::array<std::array<int, 3>, 3> shared;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) shared[i][j] = CountBits(a[i] & b[j]);
  }
  int most = 0;
  for (int j = 0; j < 3; ++j) {
    const int next = (j + 1) % 3, last = (j + 2) % 3;
    most = std::max(
        most, shared[0][j] + std::max(shared[1][next] + shared[2][last], shared[1][last] + shared[2][next]));
  }
  return most;
}

}  // namespace

Color Shape::ChannelsOf(int plane) const {
  Color apart;
  if (channel_apart) apart[*channel_apart] = 1;
  return plane == 1 ? apart : kAllChannels - apart;
}

Shape OneLine(const Source& source, std::optional<int> channel_apart) {
  Shape shape = {.channel_apart = channel_apart};
  FitSubsets(source, {AllTexels(source)}, shape);
  return shape;
}

Shape LinesOfSubsets(const Source& source, int subsets, const Partition& partition) {
  Shape shape = {.subsets = subsets, .seed = partition.seed};
  FitSubsets(source, partition.members, shape);
  return shape;
}

float Project(const Source& source, const Shape& shape, std::span<const std::array<Color, 2>> ends,
              std::array<Plane, 2>& planes) {
  Color squares;
  for (int plane = 0; plane < shape.plane_count(); ++plane) {
    const Color channels = shape.ChannelsOf(plane);
    std::array<Color, kMostSubsets> steps, scaled;
    std::array<float, kMostSubsets> costs{};
    for (int s = 0; s < shape.subsets; ++s) {
      steps[s] = (ends[s][1] - ends[s][0]) * channels * (1.0F / astc::kFullWeight);
      costs[s] = Dot(steps[s], steps[s]);
      if (costs[s] > 1e-8F) scaled[s] = steps[s] * (1 / costs[s]);
    }
    for (int i = 0; i < source.tables.texels(); ++i) {
      const int s = shape.subset_of[i];
      const Color offset = (source.texels[i] - ends[s][0]) * channels;
      const float weight = Dot(offset, scaled[s]);
      const Color miss = offset - steps[s] * weight;
      squares += miss * miss;
      planes[plane].weights[i] = weight;
      planes[plane].costs[i] = costs[s];
    }
  }
  return Dot(squares, kAllChannels);
}

std::array<int, 4> RankChannels(const Source& source) {
  const Cloud cloud = CloudOf(source, AllTexels(source));
  std::array<std::pair<float, int>, 4> ranking;
  for (int c = 0; c < 4; ++c) {
    Color rest = kAllChannels;
    rest[c] = 0;
    const bool varies = cloud.covariance[c][c] > 0;
    ranking[c] = {varies ? cloud.Trace(rest) - cloud.Along(cloud.PrincipalAxis(rest))
                         : std::numeric_limits<float>::max(),
                  c};
  }
  std::ranges::sort(ranking);
  return {ranking[0].second, ranking[1].second, ranking[2].second, ranking[3].second};
}

std::vector<const Partition*> RankPartitions(const Source& source, const Shape& one_line, int subsets,
                                             int measured, int wanted) {
  constexpr float kLeftAlongLine = 0.015F;  // Of the variance, by the weights.
  const int texels = source.tables.texels();
  const std::span<const Partition> all = source.tables.PartitionsOf(subsets);
  // The groups of the colors themselves, and of how they lie off their line.
  PerTexel<Color> off_line;
  const auto& [first, second] = one_line.of_subset[0].ends;
  for (int i = 0; i < texels; ++i)
    off_line[i] = source.texels[i] - (second - first) * (one_line.planes[0].weights[i] / astc::kFullWeight);
  std::vector<std::pair<float, size_t>> ranking;
  for (const PerTexel<Color>* colors : {&source.texels, &std::as_const(off_line)}) {
    const SubsetMasks groups = GroupsOf(*colors, texels, subsets);
    std::array<uint8_t, astc::kPartitionSeeds> likeness;
    std::array<int, kMostTexels + 1> counts{};
    for (size_t at = 0; at < all.size(); ++at) {
      likeness[at] = static_cast<uint8_t>(Likeness(groups, all[at].members, subsets, texels));
      ++counts[likeness[at]];
    }
    // All that are more alike than `least` are measured, and the first `room` of those that are just so.
    int least = texels, room = measured / 2;
    for (; least > 0 && counts[least] < room; --least) room -= counts[least];
    for (size_t at = 0; at < all.size(); ++at) {
      if (likeness[at] < least || (likeness[at] == least && room-- <= 0)) continue;
      if (std::ranges::any_of(ranking, [&](const auto& entry) { return entry.second == at; })) continue;
      float error = 0;
      for (int s = 0; s < subsets; ++s) {
        const Cloud cloud = CloudOf(source, all[at].members[s]);
        error +=
            cloud.Trace(kAllChannels) - cloud.Along(cloud.PrincipalAxis(kAllChannels)) * (1 - kLeftAlongLine);
      }
      ranking.emplace_back(error, at);
    }
  }
  std::ranges::sort(ranking);
  std::vector<const Partition*> best;
  for (size_t at = 0; at < std::min<size_t>(ranking.size(), wanted); ++at)
    best.push_back(&all[ranking[at].second]);
  return best;
}

}  // namespace lintex::blocks::astc_hdr
