// Stands in for libFuzzer in ordinary builds: runs a fuzz target on each seed in a folder, whole and cut
// short.
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: " << argv[0] << " FOLDER_OF_SEEDS\n";
    return 2;
  }
  int seeds = 0;
  for (const auto& entry : std::filesystem::directory_iterator(argv[1])) {
    std::cerr << entry.path() << '\n';
    std::ifstream file(entry.path(), std::ios::binary);
    const std::vector<uint8_t> seed(std::istreambuf_iterator<char>(file), {});
    constexpr size_t kCuts = 16;
    for (size_t cut = 1; cut <= kCuts; ++cut) {
      // A copy, so that AddressSanitizer sees a read past its end.
      const std::vector<uint8_t> prefix(seed.data(), seed.data() + seed.size() * cut / kCuts);
      LLVMFuzzerTestOneInput(prefix.data(), prefix.size());
    }
    ++seeds;
  }
  return seeds > 0 ? 0 : 1;
}
