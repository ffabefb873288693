// lintex in a console, and being stopped there.
#include "cli/cli_support.h"
#include "os/windows/win32.h"
#include "support/windows/start.h"

namespace lintex::test {
namespace {

class WindowsConsole : public Cli {
 protected:
  // The test takes a console of its own, so that no other program gets its Ctrl-C.
  void SetUp() override {
    FreeConsole();
    REQUIRE_PRESENT(AllocConsole(), "a console");
  }

  // Returns once an unfinished output exists.
  os::OwnedHandle StartLongJob() const {
    Png("a_albedo.png", NoiseImage(2048, 2048, {SampleType::kU8, 4}, 1));
    os::OwnedHandle process = Start(dir.path(), {LintexPath(), "convert", "a_albedo.png", "-o", "out/a.ktx2",
                                                 "--format", "bc7", "--quality", "best", "--threads", "1"});
    while (Outputs().empty() && WaitForSingleObject(process.get(), 5) == WAIT_TIMEOUT) continue;
    return process;
  }
};

TEST_F(WindowsConsole, ShowsNamesInTheirOwnLetters) {
  dir.Write("стена.png", "no picture");
  EXPECT_EQ(ExitCodeOf(Start(dir.path(), {LintexPath(), "convert", "стена.png", "-o", "a.ktx2"}).get()), 1);
  const os::OwnedHandle screen = os::Open("CONOUT$", GENERIC_READ | GENERIC_WRITE, OPEN_EXISTING);
  std::wstring text(1000, L' ');
  DWORD count = 0;
  ASSERT_TRUE(ReadConsoleOutputCharacterW(screen.get(), text.data(), 1000, {0, 0}, &count));
  EXPECT_THAT(os::FromUtf16(text), testing::HasSubstr("стена.png"));
}

TEST_F(WindowsConsole, CtrlCLeavesNoFile) {
  SetConsoleCtrlHandler(nullptr, FALSE);  // A child inherits whether it is ignored.
  const os::OwnedHandle process = StartLongJob();
  SetConsoleCtrlHandler(nullptr, TRUE);
  ASSERT_TRUE(GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0));
  ExitCodeOf(process.get());
  EXPECT_THAT(Outputs(), testing::IsEmpty());
}

TEST_F(WindowsConsole, AKillLeavesNoFile) {
  const os::OwnedHandle process = StartLongJob();
  ASSERT_TRUE(TerminateProcess(process.get(), 9));
  EXPECT_EQ(ExitCodeOf(process.get()), 9);
  EXPECT_THAT(Outputs(), testing::IsEmpty());
}

}  // namespace
}  // namespace lintex::test
