/** The GPU.js entry points, behind dynamic imports: GPU.js is large and often not needed. */
import type * as Engine from './gpu/engine.ts';
import type * as Projector from './gpu/projector.ts';

export const createGpuProjector: typeof Projector.createGpuProjector = async (...args) =>
  (await import('./gpu/projector.ts')).createGpuProjector(...args);

export const createGpuEngine: typeof Engine.createGpuEngine = async (...args) =>
  (await import('./gpu/engine.ts')).createGpuEngine(...args);
