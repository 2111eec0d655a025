/**
 * Keeps a 3-D rendering up to date at the pace that the machine allows. Only the newest wish is
 * drawn, and a volume that is still changing is thinned anew only now and then.
 */
import { latestOnly } from '../../state/scheduler/latest.ts';
import type { ShownVolume } from './planes.ts';
import type { Showing } from './PlaneView.tsx';
import type { Look, Renderer } from './renderer.ts';
import { thin } from './thin.ts';

export interface Painter {
  setVolume(volume: ShownVolume, showing: Showing): void;
  setLook(look: Look): void;
  stop(): void;
}

/** Thinning lets input through this often. */
const TASK_MS = 12;
/** After a new volume it rests this many times as long as that took, and leaves the cores to the job. */
const REST = 4;
/** The rest ends early once the volume has not changed for this long. */
const SETTLED_MS = 2000;

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

export function startPainter(
  holder: HTMLElement,
  /** Whether the picture is behind the volume. */
  onBusy: (busy: boolean) => void,
  onFault: (error: unknown) => void,
): Painter {
  // A canvas of its own, since a context that was closed cannot be used again.
  const canvas = holder.appendChild(document.createElement('canvas'));
  let stopped = false;
  function fail(error: unknown): undefined {
    if (!stopped) onFault(error);
    stopped = true;
  }
  canvas.addEventListener('webglcontextlost', () =>
    fail('The graphics card gave up on the 3-D rendering. Close it and try again.'),
  );
  const loading = loadRenderer(canvas).catch(fail);

  /** A queue that does the newest of its tasks, once the renderer is there. */
  function queue() {
    const run = latestOnly(() => {});
    return (task: (renderer: Renderer) => Promise<unknown>) =>
      run(async () => {
        const renderer = await loading;
        if (renderer && !stopped) await task(renderer).catch(fail);
      });
  }
  const [volumes, looks] = [queue(), queue()];

  let [wishes, wishedAt] = [0, 0];
  function setVolume(volume: ShownVolume, { window, ready }: Showing): void {
    const wish = ++wishes;
    wishedAt = performance.now();
    onBusy(true);
    volumes(async (renderer) => {
      const start = performance.now();
      const thinned = await inShortTasks(thin(volume, window, ready));
      if (stopped) return;
      await renderer.setVolume(thinned);
      onBusy(wish < wishes);
      const rested = start + (1 + REST) * (performance.now() - start);
      while (performance.now() < Math.min(rested, wishedAt + SETTLED_MS)) await sleep(100);
    });
  }

  let look: Look | undefined;
  const redraw = () =>
    looks(async (renderer) => {
      const side = Math.round(holder.clientWidth * devicePixelRatio);
      if (look && side > 0) await renderer.setLook(look, side);
    });
  const observer = new ResizeObserver(redraw);
  observer.observe(holder);

  return {
    setVolume,
    setLook(wanted) {
      look = wanted;
      redraw();
    },
    stop() {
      stopped = true;
      observer.disconnect();
      canvas.remove();
      void loading.then((renderer) => renderer?.close());
    },
  };
}

async function loadRenderer(canvas: HTMLCanvasElement): Promise<Renderer> {
  if (!canvas.getContext('webgl2', { antialias: false })) {
    throw new Error(
      'The 3-D rendering needs WebGL2, which this browser lacks or has switched off. The three planes work without it.',
    );
  }
  const { createRenderer } = await import('./renderer.ts').catch(() => {
    throw new Error('The 3-D rendering could not be fetched. Check the connection and reload.');
  });
  return createRenderer(canvas);
}

async function inShortTasks<T>(steps: Generator<void, T>): Promise<T> {
  for (let due = performance.now() + TASK_MS; ;) {
    const { done, value } = steps.next();
    if (done) return value;
    if (performance.now() < due) continue;
    await sleep(0);
    due = performance.now() + TASK_MS;
  }
}
