/** What GPU.js can run on, and what this machine offers. Loading this file does not load GPU.js. */
export type GraphicsMode = 'webgpu' | 'webgl2';
export type GpuMode = GraphicsMode | 'webasm' | 'cpu';

export interface Graphics {
  mode: GraphicsMode;
  /** False for a software renderer, which is far slower than WebAssembly. */
  hardware: boolean;
  renderer: string;
}

const SOFTWARE = /swiftshader|llvmpipe|lavapipe|softpipe|software|basic render|\bwarp\b/i;

/** A broken driver may never answer a request for an adapter; a sound one can take seconds. */
const ADAPTER_TIMEOUT_MS = 15_000;

/** The graphics modes that are available, WebGPU first. Never rejects. */
export async function probeGraphics(): Promise<Graphics[]> {
  const found = await Promise.allSettled([probeWebGpu(), probeWebGl2()]);
  return found.flatMap((probe) => (probe.status === 'fulfilled' && probe.value) || []);
}

async function probeWebGpu(): Promise<Graphics | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  // No options, as in GPU.js, so that this is the adapter it will get.
  const adapter = await Promise.race([
    navigator.gpu.requestAdapter(),
    new Promise<null>((resolve) => (timer = setTimeout(resolve, ADAPTER_TIMEOUT_MS, null))),
  ]).finally(() => clearTimeout(timer));
  if (!adapter) return undefined;
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const renderer = [vendor, architecture, description].filter(Boolean).join(' ') || 'unnamed';
  return { mode: 'webgpu', hardware: !isFallbackAdapter && !SOFTWARE.test(renderer), renderer };
}

async function probeWebGl2(): Promise<Graphics | undefined> {
  // A browser that hides the renderer's name still refuses this request on a software one.
  const fast = webGl2Renderer({ failIfMajorPerformanceCaveat: true });
  const renderer = fast ?? webGl2Renderer({});
  if (renderer === undefined) return undefined;
  return { mode: 'webgl2', hardware: fast !== undefined && !SOFTWARE.test(renderer), renderer };
}

function webGl2Renderer(attributes: WebGLContextAttributes): string | undefined {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2', attributes);
  if (!gl) return undefined;
  try {
    if (!gl.getExtension('EXT_color_buffer_float')) return undefined;
    const names = gl.getExtension('WEBGL_debug_renderer_info');
    return String(gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
  } finally {
    // Browsers allow only a few live contexts, and drop the oldest beyond that.
    gl.getExtension('WEBGL_lose_context')?.loseContext();
  }
}
