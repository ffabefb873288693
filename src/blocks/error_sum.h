// How far decoded texels are from their source.
#pragma once

#include <array>
#include <cstdint>

namespace lintex::blocks {

// Where a normal map keeps its vectors. Y is green.
struct VectorChannels {
  int x = 0;
  bool blue_is_z = true;  // Else Z follows from X and Y, as it also does where blue is 0.
};

// RGBA texels before and after, at most a block of them.
struct TexelPairs {
  const uint8_t* source;
  const uint8_t* decoded;
  int texels;
  int times;  // How often they occur.
};

class ErrorSum {
 public:
  void AddBytes(const TexelPairs& pairs);
  void AddHalves(const TexelPairs& pairs);
  // Besides AddBytes, for normals.
  void AddAngles(const TexelPairs& pairs, VectorChannels vector);
  void Add(const ErrorSum& other);

  double Psnr(int channels) const;  // Infinite if there is no error.
  double MeanDegrees() const;

 private:
  std::array<double, 4> squares_{};  // With 1 as the peak.
  double radians_ = 0;
  uint64_t texels_ = 0;
  bool uses_alpha_ = false;
};

}  // namespace lintex::blocks
