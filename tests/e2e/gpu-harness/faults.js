/** Watches the browser's own graphics objects, so that the product needs no hooks for tests. */
import { createGpuEngine, createGpuProjector } from '../../../src/backends/lazyGpu.ts';
import { DeviceLostError } from '../../../src/core/models/engine.ts';
import { spoilReads } from './driver.js';
import { createEngine, createProjector } from './load.js';
import { engineResults, projections } from './split.js';

const counts = {};
const latest = {};

function watch(type, methods, note) {
  for (const method of methods) {
    const original = type.prototype[method];
    type.prototype[method] = function (...args) {
      note(method, this);
      return original.apply(this, args);
    };
  }
}

const count = (name) => (counts[name] = (counts[name] ?? 0) + 1);
watch(WebGL2RenderingContext, ['drawArrays'], (_, gl) => {
  latest.webgl2 = gl;
  count('webgl2');
});
watch(WebGL2RenderingContext, ['createTexture', 'createBuffer', 'createFramebuffer'], () =>
  count('allocations'),
);
watch(WebGL2RenderingContext, ['compileShader'], () => count('compilations'));
watch(WebGL2RenderingContext, ['readPixels'], () => count('reads'));
watch(GPUDevice, ['createCommandEncoder'], (_, device) => (latest.webgpu = device));
watch(GPUComputePassEncoder, ['dispatchWorkgroups'], () => count('webgpu'));
watch(GPUDevice, ['createBuffer'], () => count('allocations'));
watch(GPUDevice, ['createShaderModule'], () => count('compilations'));
watch(GPUBuffer, ['mapAsync'], () => count('reads'));

async function countDuring(work) {
  for (const name of Object.keys(counts)) delete counts[name];
  await work();
  return { ...counts };
}

/** What the device is asked to do once warm: in one iteration, and in many with slider moves. */
export async function countCalls(scan, mode, [weights, steps]) {
  const engine = await createEngine(scan, 'line', mode);
  async function session(rounds) {
    for (let round = 1; round <= rounds; round++) {
      engine.configure({ ...weights, lambda: round }, { ...steps, sigmaQ: steps.sigmaQ / round });
      // With the one below an odd number, so that both of two kernels in turns are read.
      for (let i = 0; i < 10; i++) await engine.iterate();
      await engine.refreshCorrection();
      await engine.setState(await engine.getState());
      await engine.iterate();
      await engine.sums();
      await engine.image();
    }
  }
  await session(2);
  // Follows a read, so the engine has no reason to wait for the device.
  const iteration = await countDuring(() => engine.iterate());
  const many = await countDuring(() => session(5));
  engine.dispose();
  return { iteration, many };
}

function lose(mode) {
  if (mode === 'webgpu') latest.webgpu.destroy();
  else latest.webgl2.getExtension('WEBGL_lose_context').loseContext();
}

const outcome = (promise) =>
  promise.then(
    () => 'resolved',
    (error) => (error instanceof DeviceLostError ? 'lost' : String(error)),
  );

/** How `method` ends when it is the very next call after a loss, and how a later call ends. */
export async function engineAfterLoss(scan, mode, settings, method) {
  const engine = await createEngine(scan, 'exact', mode);
  engine.configure(...settings);
  const state = await engine.getState();
  // Compiling would notice the loss by itself, so nothing is left to compile.
  for (let round = 0; round < 2; round++) {
    await engine.iterate();
    await engine[method](state);
  }
  await engine.image();
  lose(mode);
  const outcomes = [await outcome(engine[method](state)), await outcome(engine.image())];
  engine.dispose();
  return outcomes;
}

export async function projectorAfterLoss(geometry, mode) {
  const projector = await createProjector(geometry, 'strip', mode);
  const image = new Float32Array(geometry.width * geometry.height);
  await projector.forward(image);
  lose(mode);
  const result = await outcome(projector.forward(image));
  projector.dispose();
  return result;
}

/** The sinogram of a projector that was open while many others came and went. */
export async function outliveOthers(geometry, mode, others) {
  const image = new Float32Array(geometry.width * geometry.height).fill(1);
  const survivor = await createProjector(geometry, 'strip', mode);
  await survivor.forward(new Float32Array(image.length));
  for (let i = 0; i < others; i++) {
    const projector = await createProjector(geometry, 'strip', mode);
    await projector.forward(image);
    projector.dispose();
  }
  const sinogram = await survivor.forward(image);
  survivor.dispose();
  return sinogram;
}

export async function createOversizedProjector(geometry, mode) {
  await createProjector(geometry, 'strip', mode);
}

/** Sizes are checked before any data is looked at. */
export async function createOversized(geometry, mode) {
  await createEngine({ geometry, sinogram: new Float32Array(0) }, 'line', mode);
}

/** How many dispatches `work` of split.js makes, and what it gives. */
export async function countDispatches(work, mode, before, maxReads) {
  let results;
  const made = await countDuring(
    async () => (results = await { engineResults, projections }[work](...before, mode, maxReads)),
  );
  return { dispatches: made[mode], results };
}

/** What the checked engine and projector say while every value that is read back is scaled. */
export async function checksUnder(scan, mode, factor) {
  const restore = spoilReads(factor);
  const outcomes = [
    await outcome(createGpuEngine(scan, 'line', mode).then((one) => one.dispose())),
  ];
  const projector = await createGpuProjector(scan.geometry, 'strip', mode);
  outcomes.push(await outcome(projector.forward(scan.truth)));
  outcomes.push(await outcome(projector.adjoint(scan.sinogram)));
  projector.dispose();
  restore();
  return outcomes;
}
