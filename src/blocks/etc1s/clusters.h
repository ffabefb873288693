// A first division of points into clusters: the one with the most squared error is split in two, again and
// again. This is tree-structured vector quantization.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <queue>
#include <span>
#include <vector>

namespace lintex::blocks::etc1s {

template <size_t kSize>
class Clusters {
 public:
  using Place = std::array<int16_t, kSize>;  // Within 2000 of 0.
  struct Point {
    Place place;
    float weight;
    uint32_t id;  // Each below the count of points.
  };

  // The cluster of each id, below `most`. Clusters that are alike have numbers that are near.
  static std::vector<uint16_t> Of(std::vector<Point> points, size_t most) {
    const auto has_less_error = [](const Cluster& a, const Cluster& b) {
      return std::pair(a.error, a.first) < std::pair(b.error, b.first);
    };
    std::priority_queue<Cluster, std::vector<Cluster>, decltype(has_less_error)> open;
    open.push({0, points.size(), 1, points.front().place, points.back().place});
    std::vector<size_t> starts = {0};
    while (starts.size() < most && !open.empty() && open.top().error > 0) {
      const auto [low, high] = Split(open.top(), points);
      open.pop();
      if (low.count == 0 || high.count == 0) continue;
      starts.push_back(high.first);
      open.push(low);
      open.push(high);
    }
    std::ranges::sort(starts);
    std::vector<uint16_t> clusters(points.size());
    for (size_t at = 0, cluster = 0; at < points.size(); ++at) {
      if (cluster + 1 < starts.size() && starts[cluster + 1] == at) ++cluster;
      clusters[points[at].id] = static_cast<uint16_t>(cluster);
    }
    return clusters;
  }

 private:
  struct Cluster {
    size_t first = 0, count = 0;
    double error = 0;
    Place center{};
    Place outlier{};  // That adds most to the error.
  };

  static int Distance(const Place& a, const Place& b) {
    int sum = 0;
    for (size_t i = 0; i < kSize; ++i) {
      const auto difference = static_cast<int16_t>(a[i] - b[i]);
      sum += difference * difference;
    }
    return sum;
  }

  // Lloyd's algorithm on a sample, from a cut through the center.
  static std::array<Place, 2> TwoCenters(const Cluster& cluster, std::span<const Point> points) {
    constexpr size_t kSample = 128;
    std::array<Place, 2> centers = {cluster.center, cluster.outlier};
    for (size_t i = 0; i < kSize; ++i)
      centers[0][i] = static_cast<int16_t>(2 * centers[0][i] - centers[1][i]);
    for (int round = 0; round < 3; ++round) {
      std::array<std::array<float, kSize>, 2> sums{};
      std::array<float, 2> weights{};
      for (size_t at = 0; at < points.size(); at += 1 + points.size() / kSample) {
        const Point& point = points[at];
        const size_t side = Distance(point.place, centers[1]) < Distance(point.place, centers[0]) ? 1 : 0;
        weights[side] += point.weight;
        for (size_t i = 0; i < kSize; ++i) sums[side][i] += point.weight * point.place[i];
      }
      for (size_t side = 0; side < 2; ++side) {
        if (weights[side] == 0) centers[side] = side == 0 ? cluster.center : cluster.outlier;
        for (size_t i = 0; weights[side] > 0 && i < kSize; ++i)
          centers[side][i] =
              static_cast<int16_t>(static_cast<int>(sums[side][i] / weights[side] + 4096.5F) - 4096);
      }
    }
    return centers;
  }

  static std::pair<Cluster, Cluster> Split(const Cluster& cluster, std::span<Point> all) {
    const std::span<Point> points = all.subspan(cluster.first, cluster.count);
    const std::array<Place, 2> centers = TwoCenters(cluster, points);
    std::array<Cluster, 2> parts = {Cluster{.center = centers[0]}, Cluster{.center = centers[1]}};
    std::array<float, 2> worst{};
    size_t low_count = 0;
    for (Point& point : points) {
      const int low = Distance(point.place, centers[0]), high = Distance(point.place, centers[1]);
      const size_t side = high < low ? 1 : 0;
      const float error = point.weight * static_cast<float>(std::min(low, high));
      parts[side].error += error;
      if (error > worst[side]) worst[side] = error, parts[side].outlier = point.place;
      std::swap(point, points[low_count]);
      low_count += 1 - side;
    }
    parts[0].first = cluster.first;
    parts[0].count = low_count;
    parts[1].first = cluster.first + low_count;
    parts[1].count = cluster.count - low_count;
    return {parts[0], parts[1]};
  }
};

}  // namespace lintex::blocks::etc1s
