/**
 * Painting a large picture or a plot takes tens of milliseconds. Each goes in a task of its own,
 * so that input gets a turn between them, and a newer job for the same target replaces an older.
 */
import { MAX_URGENT_PIXELS, REDRAW_MS } from './policy.ts';

const jobs = new Map<object, () => void>();
const delayed = new WeakSet<object>();
const { port1, port2 } = new MessageChannel();

port1.addEventListener('message', () => {
  const [next] = jobs;
  if (!next) return;
  jobs.delete(next[0]);
  if (jobs.size > 0) port2.postMessage(0);
  next[1]();
});
port1.start();

export function queuePaint(target: object, job: () => void): void {
  if (jobs.size === 0) port2.postMessage(0);
  jobs.set(target, job);
}

/** Paints at once, unless that would be a long task. */
export function paintUrgently(target: object, job: () => void, pixels: number): void {
  if (pixels > MAX_URGENT_PIXELS) return queuePaint(target, job);
  jobs.delete(target);
  job();
}

/** For plots: after the pictures, and once for all the requests that come in the meantime. */
export function paintSoon(target: object, job: () => void): void {
  if (delayed.has(target)) return;
  delayed.add(target);
  setTimeout(() => {
    // Not in the job, which a newer one may replace.
    delayed.delete(target);
    queuePaint(target, job);
  }, REDRAW_MS);
}
