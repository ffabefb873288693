// Direct3D as a judge. DDS files are taken apart here by Microsoft's description, not by lintex's reader.
#pragma once

#include "os/windows/win32.h"
// After windows.h.
#include <d3d9.h>
#include <wrl/client.h>

#include <vector>

#include "image/image.h"

namespace lintex::test {

using Microsoft::WRL::ComPtr;

// A window that is never shown.
HWND TestWindow();

// These stop the test where there is no device.
ComPtr<IDirect3DDevice9> OpenDirect3d9(bool is_full_screen = false);
// What a sampler gives for each texel of each level. Direct3D 11 needs the DX10 header, and 9 the old one.
std::vector<Image> SampleWithDirect3d11(ByteView dds);
std::vector<Image> SampleWithDirect3d9(ByteView dds, bool srgb_texture);

}  // namespace lintex::test
