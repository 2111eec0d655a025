import { expect, test, vi } from 'vitest';
import { latestOnly } from '../../../src/state/scheduler/latest.ts';

test('only the newest waiting task runs, and one that keeps it waiting is aborted', async () => {
  vi.useFakeTimers();
  const ran = [];
  let finish;
  const enqueue = latestOnly(() => finish());
  const task = (name) => () => new Promise((resolve) => ran.push(name) && (finish = resolve));
  for (const name of ['a', 'b', 'c']) enqueue(task(name));
  await vi.advanceTimersByTimeAsync(1000);
  expect(ran).toEqual(['a']);
  await vi.advanceTimersByTimeAsync(1000);
  expect(ran).toEqual(['a', 'c']);
  expect(vi.getTimerCount()).toBe(0);
  vi.useRealTimers();
});
