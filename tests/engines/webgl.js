// What the drivers of WebGL engines share: a canvas of floats, and a shader that draws a texel to a pixel.
import { drawAll, faceMatrices } from './drawings.js';

export const canvas = Object.assign(document.createElement('canvas'), { width: 256, height: 512 });
export const gl = canvas.getContext('webgl2', { antialias: false, preserveDrawingBuffer: true });
gl.getExtension('EXT_color_buffer_float');
gl.drawingBufferStorage(gl.RGBA16F, canvas.width, canvas.height);

// `shape` is the level's width and height, and its number. The picture's top row is the first that readPixels gives.
export const samplingShader = cube => `
  uniform highp ${cube ? 'samplerCube' : 'sampler2D'} map;
  uniform vec3 shape;
  vec4 texelAt(vec2 uv) {
    const mat3 faces[6] = mat3[6](${faceMatrices('mat3')});
    return textureLod(map, ${cube ? 'faces[int(uv.y)] * vec3(2.0 * fract(uv) - 1.0, 1.0)' : 'uv'}, shape.z);
  }
  vec2 pixelUv() { return gl_FragCoord.xy / shape.xy; }`;

export const rowCount = ({ cube, height }) => (cube ? 6 * height : height);

export function readPixels(width, height) {
  const pixels = new Float32Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.FLOAT, pixels);
  return pixels;
}

// Engines leave it to WebGL to refuse a texture, which it does with an error code.
export const drawAllInWebGl = draw =>
  drawAll(async drawing => {
    while (gl.getError() !== gl.NO_ERROR);
    const pixels = await draw(drawing);
    const error = gl.getError();
    if (error !== gl.NO_ERROR) throw new Error(`WebGL error 0x${error.toString(16)}`);
    return pixels;
  });
