// Windows takes the files of `lintex ramp make` as they are.
#include <cstdlib>

#include "cli/cli_support.h"
#include "windows/direct3d.h"

namespace lintex::test {
namespace {

class LoadedRamp : public Cli {
 protected:
  void SetUp() override {
    // These change what the screen shows.
    REQUIRE_PRESENT(std::getenv("LINTEX_SPARE_DISPLAY") != nullptr, "LINTEX_SPARE_DISPLAY=1");
    ASSERT_TRUE(GetDeviceGammaRamp(screen_, &before_.emplace()));
  }
  void TearDown() override {
    if (before_) SetDeviceGammaRamp(screen_, &*before_);
    ReleaseDC(nullptr, screen_);
  }

  D3DGAMMARAMP Make(std::string_view flags, std::string_view name) const {
    EXPECT_EQ(Lintex(fmt::format("ramp make {} -o {}", flags, name)).exit_code, 0);
    const Bytes file = ReadBytes(dir / name);
    if (file.size() != sizeof(D3DGAMMARAMP)) Fail("{} has {} bytes", name, file.size());
    return LoadAs<D3DGAMMARAMP>(file.data());
  }

  // A display may keep only 8 bits.
  void ExpectScreenToHave(double red_gamma, double green_gamma, double blue_gamma) const {
    D3DGAMMARAMP ramp{};
    ASSERT_TRUE(GetDeviceGammaRamp(screen_, &ramp));
    for (int i = 0; i < 256; ++i) {
      EXPECT_NEAR(ramp.red[i], 65535 * std::pow(i / 255.0, 1 / red_gamma), 257) << i;
      EXPECT_NEAR(ramp.green[i], 65535 * std::pow(i / 255.0, 1 / green_gamma), 257) << i;
      EXPECT_NEAR(ramp.blue[i], 65535 * std::pow(i / 255.0, 1 / blue_gamma), 257) << i;
    }
  }

  HDC screen_ = GetDC(nullptr);
  std::optional<D3DGAMMARAMP> before_;
};

TEST_F(LoadedRamp, BySetDeviceGammaRamp) {
  D3DGAMMARAMP ramp = Make("--gamma 1.2,1.5,0.8", "a.gdi");
  ASSERT_TRUE(SetDeviceGammaRamp(screen_, &ramp));
  ExpectScreenToHave(1.2, 1.5, 0.8);
}

TEST_F(LoadedRamp, ByDirect3d9) {
  const D3DGAMMARAMP ramp = Make("--gamma 0.9,1.3,1.8", "a.d3d9");
  const ComPtr<IDirect3DDevice9> device = OpenDirect3d9(/*is_full_screen=*/true);
  device->SetGammaRamp(0, D3DSGR_NO_CALIBRATION, &ramp);
  ExpectScreenToHave(0.9, 1.3, 1.8);
}

}  // namespace
}  // namespace lintex::test
