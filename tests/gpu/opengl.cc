#include "gpu/opengl.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>

#include "support/system.h"

namespace lintex::test {
namespace {

// Makes a context current that needs no window. It lives as long as the process.
bool OpenGlContext() {
  SetEnvironment("LIBGL_ALWAYS_SOFTWARE", "true");
  SetEnvironment("MESA_SHADER_CACHE_DISABLE", "true");
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
  if (eglInitialize(display, nullptr, nullptr) != EGL_TRUE || eglBindAPI(EGL_OPENGL_API) != EGL_TRUE)
    return false;
  EGLContext context = eglCreateContext(display, nullptr, EGL_NO_CONTEXT, nullptr);
  return context != EGL_NO_CONTEXT &&
         eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == EGL_TRUE;
}

template <typename Function>
Function GlFunction(const char* name) {
  return reinterpret_cast<Function>(eglGetProcAddress(name));
}

}  // namespace

bool HasOpenGl() {
  static const bool has_context = OpenGlContext();
  return has_context;
}

Image DecodeWithOpenGl(uint32_t gl_format, int width, int height, ByteView blocks) {
  GlFunction<PFNGLCOMPRESSEDTEXIMAGE2DPROC>("glCompressedTexImage2D")(
      GL_TEXTURE_2D, 0, gl_format, width, height, 0, static_cast<GLsizei>(blocks.size()), blocks.data());
  Image image(width, height, {SampleType::kF32, 4});
  Bytes texels(image.row_bytes() * height);
  GlFunction<PFNGLGETTEXIMAGEPROC>("glGetTexImage")(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels.data());
  if (const GLenum error = GlFunction<PFNGLGETERRORPROC>("glGetError")(); error != GL_NO_ERROR)
    Fail("OpenGL failed with error {:#x} on the format {:#x}", error, gl_format);
  for (int y = 0; y < height; ++y)
    std::copy_n(&texels[y * image.row_bytes()], image.row_bytes(), image.Row(y));
  return image;
}

}  // namespace lintex::test
