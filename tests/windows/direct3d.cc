#include "windows/direct3d.h"

#include <d3d11.h>
#include <d3dcompiler.h>

#include <cstring>

#include "support/paths.h"

namespace lintex::test {
namespace {

void Must(HRESULT result) {
  if (FAILED(result)) Fail("Direct3D failed with 0x{:08X}", static_cast<uint32_t>(result));
}

uint32_t WordAt(ByteView dds, size_t offset) { return LoadAs<uint32_t>(dds.data() + offset); }

struct DdsLevel {
  UINT width, height, row_bytes, rows;
  const uint8_t* bytes;
};

// A unit is a texel, or a block whose side is 4.
std::vector<DdsLevel> DdsLevels(ByteView dds, size_t start, UINT unit_side, UINT unit_bytes) {
  std::vector<DdsLevel> levels;
  for (UINT i = 0; i < WordAt(dds, 28); ++i) {
    const UINT width = std::max(WordAt(dds, 16) >> i, 1U), height = std::max(WordAt(dds, 12) >> i, 1U);
    levels.push_back({width, height, (width + unit_side - 1) / unit_side * unit_bytes,
                      (height + unit_side - 1) / unit_side, dds.data() + start});
    start += size_t{levels.back().row_bytes} * levels.back().rows;
  }
  if (start != dds.size()) Fail("the levels end at byte {} of {}", start, dds.size());
  return levels;
}

std::vector<DdsLevel> Dx10Levels(ByteView dds, DXGI_FORMAT format) {
  constexpr size_t kStart = 148;
  if (format == DXGI_FORMAT_BC1_UNORM_SRGB || format == DXGI_FORMAT_BC4_UNORM)
    return DdsLevels(dds, kStart, 4, 8);
  if ((format >= DXGI_FORMAT_BC2_TYPELESS && format <= DXGI_FORMAT_BC5_SNORM) ||
      (format >= DXGI_FORMAT_BC6H_TYPELESS && format <= DXGI_FORMAT_BC7_UNORM_SRGB))
    return DdsLevels(dds, kStart, 4, 16);
  if (format == DXGI_FORMAT_R32G32B32A32_FLOAT) return DdsLevels(dds, kStart, 1, 16);
  return DdsLevels(dds, kStart, 1, format <= DXGI_FORMAT_R16G16B16A16_SINT ? 8 : 4);
}

Image FromFloatRows(const DdsLevel& level, const void* rows, size_t pitch) {
  Image image(static_cast<int>(level.width), static_cast<int>(level.height), {SampleType::kF32, 4});
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x)
      image.Set(x, y, LoadAs<Rgba>(static_cast<const uint8_t*>(rows) + y * pitch + x * sizeof(Rgba)));
  }
  return image;
}

ComPtr<ID3DBlob> CompileHlsl(std::string_view source, const char* profile) {
  ComPtr<ID3DBlob> code;
  Must(D3DCompile(source.data(), source.size(), nullptr, nullptr, nullptr, "main", profile, 0, 0, &code,
                  nullptr));
  return code;
}

// Readies a triangle that covers the target, and samples texture 0 at its nearest texel.
void PrepareToDraw(ID3D11Device* device, ID3D11DeviceContext* context) {
  const auto vertex_code = CompileHlsl(
      "void main(float4 corner : POSITION, out float4 place : SV_Position, out float2 uv : TEXCOORD) {"
      "  place = float4(corner.x, corner.y, 0, 1); uv = corner.zw; }",
      "vs_4_0");
  const auto pixel_code = CompileHlsl(
      "Texture2D map; sampler nearest;"
      "float4 main(float4 place : SV_Position, float2 uv : TEXCOORD) : SV_Target {"
      "  return map.Sample(nearest, uv); }",
      "ps_4_0");
  ComPtr<ID3D11VertexShader> vertex_shader;
  ComPtr<ID3D11PixelShader> pixel_shader;
  Must(device->CreateVertexShader(vertex_code->GetBufferPointer(), vertex_code->GetBufferSize(), nullptr,
                                  &vertex_shader));
  Must(device->CreatePixelShader(pixel_code->GetBufferPointer(), pixel_code->GetBufferSize(), nullptr,
                                 &pixel_shader));
  const D3D11_INPUT_ELEMENT_DESC element = {"POSITION", 0, DXGI_FORMAT_R32G32B32A32_FLOAT};
  ComPtr<ID3D11InputLayout> layout;
  Must(device->CreateInputLayout(&element, 1, vertex_code->GetBufferPointer(), vertex_code->GetBufferSize(),
                                 &layout));
  const float corners[3][4] = {{-1, 1, 0, 0}, {3, 1, 2, 0}, {-1, -3, 0, 2}};
  const D3D11_BUFFER_DESC buffer_kind = {sizeof(corners), D3D11_USAGE_DEFAULT, D3D11_BIND_VERTEX_BUFFER};
  const D3D11_SUBRESOURCE_DATA buffer_data = {corners};
  ComPtr<ID3D11Buffer> buffer;
  Must(device->CreateBuffer(&buffer_kind, &buffer_data, &buffer));
  const D3D11_SAMPLER_DESC sampler_kind = {D3D11_FILTER_MIN_MAG_MIP_POINT, D3D11_TEXTURE_ADDRESS_CLAMP,
                                           D3D11_TEXTURE_ADDRESS_CLAMP, D3D11_TEXTURE_ADDRESS_CLAMP};
  ComPtr<ID3D11SamplerState> sampler;
  Must(device->CreateSamplerState(&sampler_kind, &sampler));

  const UINT stride = sizeof(corners[0]), offset = 0;
  context->IASetInputLayout(layout.Get());
  context->IASetVertexBuffers(0, 1, buffer.GetAddressOf(), &stride, &offset);
  context->IASetPrimitiveTopology(D3D11_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
  context->VSSetShader(vertex_shader.Get(), nullptr, 0);
  context->PSSetShader(pixel_shader.Get(), nullptr, 0);
  context->PSSetSamplers(0, 1, sampler.GetAddressOf());
}

Image DrawWithDirect3d11(ID3D11Device* device, ID3D11DeviceContext* context, const DdsLevel& level) {
  D3D11_TEXTURE2D_DESC kind = {level.width,
                               level.height,
                               1,
                               1,
                               DXGI_FORMAT_R32G32B32A32_FLOAT,
                               {1, 0},
                               D3D11_USAGE_DEFAULT,
                               D3D11_BIND_RENDER_TARGET};
  ComPtr<ID3D11Texture2D> target, copy;
  ComPtr<ID3D11RenderTargetView> view;
  Must(device->CreateTexture2D(&kind, nullptr, &target));
  Must(device->CreateRenderTargetView(target.Get(), nullptr, &view));
  const D3D11_VIEWPORT viewport = {0, 0, static_cast<float>(level.width), static_cast<float>(level.height),
                                   0, 1};
  context->OMSetRenderTargets(1, view.GetAddressOf(), nullptr);
  context->RSSetViewports(1, &viewport);
  context->Draw(3, 0);

  kind.Usage = D3D11_USAGE_STAGING;
  kind.BindFlags = 0;
  kind.CPUAccessFlags = D3D11_CPU_ACCESS_READ;
  Must(device->CreateTexture2D(&kind, nullptr, &copy));
  context->CopyResource(copy.Get(), target.Get());
  D3D11_MAPPED_SUBRESOURCE mapped{};
  Must(context->Map(copy.Get(), 0, D3D11_MAP_READ, 0, &mapped));
  Image image = FromFloatRows(level, mapped.pData, mapped.RowPitch);
  context->Unmap(copy.Get(), 0);
  return image;
}

// At the level's own size, so that the sampler picks that level.
Image DrawWithDirect3d9(IDirect3DDevice9* device, const DdsLevel& level) {
  ComPtr<IDirect3DSurface9> target, copy;
  Must(device->CreateRenderTarget(level.width, level.height, D3DFMT_A32B32G32R32F, D3DMULTISAMPLE_NONE, 0,
                                  FALSE, &target, nullptr));
  Must(device->SetRenderTarget(0, target.Get()));
  // Direct3D 9 has the centers of pixels at whole numbers.
  const float right = 2.0F * static_cast<float>(level.width) - 0.5F;
  const float bottom = 2.0F * static_cast<float>(level.height) - 0.5F;
  const float corners[3][6] = {
      {-0.5F, -0.5F, 0, 1, 0, 0}, {right, -0.5F, 0, 1, 2, 0}, {-0.5F, bottom, 0, 1, 0, 2}};
  Must(device->BeginScene());
  Must(device->DrawPrimitiveUP(D3DPT_TRIANGLELIST, 1, corners, sizeof(corners[0])));
  Must(device->EndScene());

  Must(device->CreateOffscreenPlainSurface(level.width, level.height, D3DFMT_A32B32G32R32F, D3DPOOL_SYSTEMMEM,
                                           &copy, nullptr));
  Must(device->GetRenderTargetData(target.Get(), copy.Get()));
  D3DLOCKED_RECT locked{};
  Must(copy->LockRect(&locked, nullptr, D3DLOCK_READONLY));
  Image image = FromFloatRows(level, locked.pBits, locked.Pitch);
  copy->UnlockRect();
  return image;
}

}  // namespace

HWND TestWindow() {
  static const HWND window =
      CreateWindowExW(0, L"STATIC", L"lintex", WS_POPUP, 0, 0, 64, 64, nullptr, nullptr, nullptr, nullptr);
  return window;
}

ComPtr<IDirect3DDevice9> OpenDirect3d9(bool is_full_screen) {
  ComPtr<IDirect3D9> api;
  api.Attach(Direct3DCreate9(D3D_SDK_VERSION));
  D3DDISPLAYMODE mode{};
  if (!api || FAILED(api->GetAdapterDisplayMode(0, &mode))) StopForWantOf("Direct3D 9");
  D3DPRESENT_PARAMETERS parameters = {mode.Width, mode.Height, mode.Format};
  parameters.SwapEffect = D3DSWAPEFFECT_DISCARD;
  parameters.Windowed = !is_full_screen;
  ComPtr<IDirect3DDevice9> device;
  if (FAILED(api->CreateDevice(0, D3DDEVTYPE_HAL, TestWindow(), D3DCREATE_HARDWARE_VERTEXPROCESSING,
                               &parameters, &device)))
    StopForWantOf("Direct3D 9");
  return device;
}

std::vector<Image> SampleWithDirect3d11(ByteView dds) {
  ComPtr<ID3D11Device> device;
  ComPtr<ID3D11DeviceContext> context;
  if (FAILED(D3D11CreateDevice(nullptr, D3D_DRIVER_TYPE_HARDWARE, nullptr, 0, nullptr, 0, D3D11_SDK_VERSION,
                               &device, nullptr, &context)))
    StopForWantOf("Direct3D 11");
  const auto format = static_cast<DXGI_FORMAT>(WordAt(dds, 128));
  const std::vector<DdsLevel> levels = Dx10Levels(dds, format);
  std::vector<D3D11_SUBRESOURCE_DATA> data(levels.size());
  for (size_t i = 0; i < levels.size(); ++i) data[i] = {levels[i].bytes, levels[i].row_bytes};
  const D3D11_TEXTURE2D_DESC kind = {
      levels[0].width, levels[0].height,      static_cast<UINT>(levels.size()), 1, format,
      {1, 0},          D3D11_USAGE_IMMUTABLE, D3D11_BIND_SHADER_RESOURCE};
  ComPtr<ID3D11Texture2D> texture;
  Must(device->CreateTexture2D(&kind, data.data(), &texture));
  PrepareToDraw(device.Get(), context.Get());

  std::vector<Image> images;
  for (UINT i = 0; i < levels.size(); ++i) {
    D3D11_SHADER_RESOURCE_VIEW_DESC one_level = {format, D3D11_SRV_DIMENSION_TEXTURE2D};
    one_level.Texture2D = {i, 1};
    ComPtr<ID3D11ShaderResourceView> view;
    Must(device->CreateShaderResourceView(texture.Get(), &one_level, &view));
    context->PSSetShaderResources(0, 1, view.GetAddressOf());
    images.push_back(DrawWithDirect3d11(device.Get(), context.Get(), levels[i]));
  }
  return images;
}

std::vector<Image> SampleWithDirect3d9(ByteView dds, bool srgb_texture) {
  constexpr size_t kStart = 128;
  const ComPtr<IDirect3DDevice9> device = OpenDirect3d9();
  // The FourCC is the format's own number. Without one, the mask of red tells the order of the channels.
  auto format = static_cast<D3DFORMAT>(WordAt(dds, 84));
  if (format == D3DFMT_UNKNOWN) format = WordAt(dds, 92) == 0xFF ? D3DFMT_A8B8G8R8 : D3DFMT_A8R8G8B8;
  const std::vector<DdsLevel> levels =
      format == D3DFMT_DXT1 ? DdsLevels(dds, kStart, 4, 8)
      : format == D3DFMT_DXT3 || format == D3DFMT_DXT5
          ? DdsLevels(dds, kStart, 4, 16)
          : DdsLevels(dds, kStart, 1, format == D3DFMT_A16B16G16R16F ? 8 : 4);
  ComPtr<IDirect3DTexture9> texture;
  Must(device->CreateTexture(levels[0].width, levels[0].height, static_cast<UINT>(levels.size()), 0, format,
                             D3DPOOL_MANAGED, &texture, nullptr));
  for (UINT i = 0; i < levels.size(); ++i) {
    D3DLOCKED_RECT locked{};
    Must(texture->LockRect(i, &locked, nullptr, 0));
    for (size_t row = 0; row < levels[i].rows; ++row) {
      std::memcpy(static_cast<uint8_t*>(locked.pBits) + row * locked.Pitch,
                  levels[i].bytes + row * levels[i].row_bytes, levels[i].row_bytes);
    }
    texture->UnlockRect(i);
  }
  Must(device->SetTexture(0, texture.Get()));
  Must(device->SetSamplerState(0, D3DSAMP_SRGBTEXTURE, srgb_texture));
  Must(device->SetSamplerState(0, D3DSAMP_MIPFILTER, D3DTEXF_POINT));
  Must(device->SetTextureStageState(0, D3DTSS_COLOROP, D3DTOP_SELECTARG1));
  Must(device->SetFVF(D3DFVF_XYZRHW | D3DFVF_TEX1));

  std::vector<Image> images;
  images.reserve(levels.size());
  for (const DdsLevel& level : levels) images.push_back(DrawWithDirect3d9(device.Get(), level));
  return images;
}

}  // namespace lintex::test
