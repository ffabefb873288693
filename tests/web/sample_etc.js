// Each argument is the WebGL name of an ETC2 or EAC format, and a file with the blocks of 128x128 texels.
// NAME.f32 gets what the GPU samples from them, as RGBA.
const side = 128;

export default async function sample(names) {
  const gl = document.createElement('canvas').getContext('webgl2');
  const formats = gl.getExtension('WEBGL_compressed_texture_etc');
  gl.getExtension('EXT_color_buffer_float');
  const program = gl.createProgram();
  for (const [kind, text] of [
    [gl.VERTEX_SHADER, 'void main() { gl_Position = vec4(gl_VertexID / 2 * 4 - 1, gl_VertexID % 2 * 4 - 1, 0, 1); }'],
    [gl.FRAGMENT_SHADER, `uniform highp sampler2D blocks; out highp vec4 texel;
                          void main() { texel = texelFetch(blocks, ivec2(gl_FragCoord.xy), 0); }`],
  ]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, `#version 300 es\n${text}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  const target = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, side, side);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  gl.viewport(0, 0, side, side);

  for (const name of names) {
    const blocks = new Uint8Array(await (await fetch(name)).arrayBuffer());
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.compressedTexImage2D(gl.TEXTURE_2D, 0, formats[`COMPRESSED_${name}`], side, side, 0, blocks);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    const texels = new Float32Array(4 * side * side);
    gl.readPixels(0, 0, side, side, gl.RGBA, gl.FLOAT, texels);
    if (gl.getError()) throw new Error(`WebGL refuses ${name}`);
    await fetch(`${name}.f32`, { method: 'PUT', body: texels });
  }
}
