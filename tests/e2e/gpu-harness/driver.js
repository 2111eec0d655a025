/** Stand-ins for a faulty driver. Each can be sent to a worker as text. */

/** Scales all that is read back from either kind of device, and reports no error. */
export function spoilReads(factor) {
  const { readPixels } = WebGL2RenderingContext.prototype;
  const { getMappedRange } = GPUBuffer.prototype;
  WebGL2RenderingContext.prototype.readPixels = function (...args) {
    readPixels.apply(this, args);
    const rgba = args.at(-1);
    // GPU.js tests for float textures on one pixel, which this driver gets right.
    for (let i = 0; rgba.length > 4 && i < rgba.length; i += 4) rgba[i] *= factor;
  };
  GPUBuffer.prototype.getMappedRange = function (...args) {
    const range = getMappedRange.apply(this, args);
    if (!(this.usage & GPUBufferUsage.MAP_READ)) return range;
    return new Float32Array(range).map((value) => factor * value).buffer;
  };
  return () => {
    Object.assign(WebGL2RenderingContext.prototype, { readPixels });
    Object.assign(GPUBuffer.prototype, { getMappedRange });
  };
}

/** Makes the software renderer pass for a real GPU, on WebGL2. */
export function poseAsHardware() {
  const { getContext } = OffscreenCanvas.prototype;
  const { getParameter } = WebGL2RenderingContext.prototype;
  OffscreenCanvas.prototype.getContext = function (kind, attributes) {
    return getContext.call(this, kind, { ...attributes, failIfMajorPerformanceCaveat: false });
  };
  WebGL2RenderingContext.prototype.getParameter = function (name) {
    const value = getParameter.call(this, name);
    return /swiftshader/i.test(value) ? 'Test GPU' : value;
  };
}
