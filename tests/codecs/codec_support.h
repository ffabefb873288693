// What the tests of the image codecs share.
#pragma once

#include <gmock/gmock.h>

#include "codecs/decode.h"
#include "support/run.h"
#include "support/textures.h"

namespace lintex::test {

SourceImage Decode(ByteView bytes, std::string_view extension = "");
SourceImage DecodeFile(const fs::path& path);
std::string DecodeError(ByteView bytes, std::string_view extension = "");

// Every sample in order, as an integer code or a float.
std::vector<double> Samples(const Image& image);
std::vector<std::string> FindingCodes(const SourceImage& source);

// The files as other programs decode them. Each makes one call to its tool, and fails the test if that does.
std::vector<Image> DecodeWithPillow(const std::vector<fs::path>& files);
std::vector<Image> DecodeWithOiiotool(const std::vector<fs::path>& files);
std::vector<Image> DecodeWithFfmpeg(const std::vector<fs::path>& files);  // To 8 bits.

// Runs a Python program, or another tool, in `folder` and expects it to succeed. Returns what it prints.
std::string RunPython(const TempDir& folder, std::string_view program);
std::string RunOrFail(const TempDir& folder, const std::vector<std::string>& command);
void RunOiiotool(const TempDir& folder, std::string_view words);  // Separated by spaces.

// Expects each prefix of `file` that is shorter than `needed` bytes to be refused.
void ExpectTruncationsRefused(ByteView file, size_t needed, std::string_view extension = "", size_t step = 1);

}  // namespace lintex::test
