/** One side of the page: a run that can be paused, stepped and replaced, and that reports in frames. */
import { createGpuEngine } from '../backends/lazyGpu.ts';
import type { SpawnThread } from '../backends/wasm/threadPool.ts';
import { isVolume, type AnyGeometry } from '../core/volume/geometry.ts';
import { METHODS } from '../reconstruction/methods/table.ts';
import { nextTask } from '../reconstruction/pause.ts';

import type { RunSettings } from '../reconstruction/settings.ts';
import { Reconstructor } from '../reconstruction/reconstructor.ts';
import { usefulThreads } from '../reconstruction/scannerSystem.ts';
import type { PreparedScan } from '../reconstruction/preparedScan.ts';
import type { SolverBackend } from '../backends/names.ts';
import { createReporter, type Frame } from './frames.ts';

export interface RunRequest extends RunSettings {
  /** Absent: the same as last time. */
  prepared?: PreparedScan<AnyGeometry>;

  warm: boolean;
  backend: SolverBackend;
  /** `auto` uses up to `cores` when the problem is large enough. */
  threads: number | 'auto';
  cores: number;
}

/** Threads cost more to start in a browser, and the user moves sliders. */
const WORK_PER_THREAD = 2e7;

export class LiveRun {
  private reconstructor?: Reconstructor;
  private computing = '';
  private prepared?: PreparedScan<AnyGeometry>;
  private playing = true;
  private stepsOwed = 0;
  private restUntil = 0;
  private replaced = new AbortController();
  private wake = () => {};
  private queue: Promise<unknown> = Promise.resolve();
  private readonly spawn?: SpawnThread;

  constructor(spawn?: SpawnThread) {
    this.spawn = spawn;
  }

  /** Settles when the next run replaces this one, or when it fails. */
  start(request: RunRequest, emit: (frame: Frame) => void): Promise<void> {
    this.replaced.abort();
    const { signal } = (this.replaced = new AbortController());
    this.stepsOwed = 0;
    this.wake();
    const driven = this.queue.then(() =>
      this.drive(request, emit, signal).catch((error) => {
        // Being replaced while λ is cross-validated is no failure.
        if (error !== signal.reason) throw error;
      }),
    );
    this.queue = driven.catch(() => {});
    return driven;
  }

  play(playing: boolean): void {
    this.playing = playing;
    this.wake();
  }

  /** Leaves the core to others for a moment. */
  rest(ms: number): void {
    this.restUntil = performance.now() + ms;
  }

  step(): void {
    this.stepsOwed++;
    this.play(false);
  }

  private async drive(request: RunRequest, emit: (frame: Frame) => void, signal: AbortSignal) {
    const prepared = (this.prepared = request.prepared ?? this.prepared);
    if (!prepared) throw new Error('A run was started without a scan.');
    const run = await this.reconstructorFor(request).start(prepared, request, {
      warm: request.warm,
      signal,
    });
    const { direct } = METHODS[request.side.method];
    const reporter = createReporter(run, prepared, emit, !direct);
    const wanted = () => run.status === 'running' && (this.playing || direct);
    if (!wanted()) await reporter.flush(true);
    while (!signal.aborted) {
      if (wanted() || (this.stepsOwed > 0 && run.status !== 'diverged')) {
        this.stepsOwed = Math.max(0, this.stepsOwed - 1);
        await reporter.add(await run.step());
        await nextTask();
        const rest = this.restUntil - performance.now();
        if (rest > 0) await new Promise((resolve) => setTimeout(resolve, rest));
      } else if (reporter.unsettled()) {
        await reporter.flush(true);
      } else {
        await new Promise<void>((resolve) => (this.wake = resolve));
      }
    }
  }

  private reconstructorFor({ backend, threads, cores }: RunRequest): Reconstructor {
    const computing = [backend, threads, cores].join();
    if (this.reconstructor && computing === this.computing) return this.reconstructor;
    this.reconstructor?.dispose();
    this.computing = computing;
    return (this.reconstructor = new Reconstructor((geometry) => ({
      threads: threads === 'auto' ? usefulThreads(geometry, cores, WORK_PER_THREAD) : threads,
      spawn: this.spawn,
      engine:
        backend === 'wasm' || isVolume(geometry)
          ? undefined
          : (scan, backprojector) => createGpuEngine(scan, backprojector, backend),
    })));
  }
}
