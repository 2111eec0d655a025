/**
 * Painting a large picture or a plot takes tens of milliseconds. Each goes in a task of its own,
 * so that input gets a turn between them, and a newer job for the same target replaces an older.
 */
const jobs = new Map<object, () => void>();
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
