// Stands in for libFuzzer in ordinary builds: runs a fuzz target on each seed in a folder, whole and cut
// short.
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <vector>

#include "fuzz/targets.h"

// NOLINTNEXTLINE(bugprone-exception-escape): one that escapes is a fault, and should end the test.
int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: " << argv[0] << " FOLDER_OF_SEEDS\n";
    return 2;
  }
  const std::filesystem::path folder = argv[1];
  const lintex::test::FuzzTarget target = lintex::test::FindFuzzTarget(folder.filename().string());
  int seeds = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    std::cerr << entry.path() << '\n';
    std::ifstream file(entry.path(), std::ios::binary);
    const std::vector<uint8_t> seed(std::istreambuf_iterator<char>(file), {});
    constexpr size_t kCuts = 16;
    for (size_t cut = 1; cut <= kCuts; ++cut) {
      // A copy, so that AddressSanitizer sees a read past its end.
      const std::vector<uint8_t> prefix(seed.data(), seed.data() + seed.size() * cut / kCuts);
      target(prefix);
    }
    ++seeds;
  }
  return seeds > 0 ? 0 : 1;
}
