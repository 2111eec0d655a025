/** GPU.js is loaded lazily, as in the studio. */
export async function createProjector(...args) {
  return (await import('../../../src/backends/gpu/projector.ts')).createGpuProjector(...args);
}

export async function createEngine(...args) {
  return (await import('../../../src/backends/gpu/engine.ts')).createGpuEngine(...args);
}
