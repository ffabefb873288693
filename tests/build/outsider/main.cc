// A program that knows lintex only as it is installed.
#include <lintex/convert.h>

#include <cstdio>

namespace {

bool RefusesAJobWithoutOutput(const char* input) {
  try {
    lintex::Convert({.inputs = {input}});
  } catch (const lintex::UsageError&) {
    return true;
  }
  return false;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3 || !RefusesAJobWithoutOutput(argv[1])) return 2;
  const lintex::Job job = {.inputs = {argv[1]}, .output = argv[2]};
  for (const lintex::FileReport& file : lintex::Convert(job).files) {
    std::printf("%s: %dx%d %s\n", file.output.c_str(), file.width, file.height, file.error.c_str());
    if (file.status != lintex::Status::kConverted) return 1;
  }
  return lintex::Inspect(job).files.empty() ? 1 : 0;
}
