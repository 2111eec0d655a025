import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createLiveFigure } from '../../../src/state/story/liveFigure.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());
const settle = () => vi.advanceTimersByTimeAsync(0);

/** A figure whose computations the test ends by hand. */
function handDriven() {
  const calls = [];
  const drop = () => calls.at(-1)?.reject(new Error('Dropped.'));
  const worker = { alive: true, stop: drop, call: async () => drop() };
  const figure = createLiveFigure(
    1,
    worker,
    (value, emit) => new Promise((resolve, reject) => calls.push({ value, emit, resolve, reject })),
  );
  return { ...figure, calls, state: figure.useFigure.getState };
}

test('a figure computes only while it is awake, and takes up what it left', async () => {
  const { setValue, wake, sleep, calls, state } = handDriven();
  setValue(2);
  await settle();
  expect(calls).toEqual([]);
  wake();
  sleep();
  wake();
  await settle();
  expect(calls.map(({ value }) => value)).toEqual([2, 2]);
  expect(state().failure).toBeUndefined();
});

test('a result carries the value that it answers, and never displaces the control’s own', async () => {
  const { setValue, wake, calls, state } = handDriven();
  wake();
  calls[0].resolve('one');
  await settle();
  setValue(2);
  expect(state()).toMatchObject({ value: 2, shown: { value: 1, result: 'one' } });
  calls[1].emit('nearly two');
  expect(state().shown).toEqual({ value: 2, result: 'nearly two', final: false });
  setValue(1);
  calls[1].emit('nearer two');
  calls[1].resolve('two');
  await settle();
  expect(state().shown).toEqual({ value: 1, result: 'one', final: true });
  expect(calls).toHaveLength(2);
});

test('a long run soon gives way to the newest value, and that is no failure', async () => {
  const { setValue, wake, calls, state } = handDriven();
  wake();
  for (const value of [2, 1]) setValue(value);
  await vi.advanceTimersByTimeAsync(300);
  expect(calls.map(({ value }) => value)).toEqual([1, 1]);
  expect(state().failure).toBeUndefined();
});

test('a failure is told, and can be tried again', async () => {
  const { wake, calls, state } = handDriven();
  wake();
  calls[0].reject(new Error('Out of memory.'));
  await settle();
  expect(state().failure).toBe('Out of memory.');
  wake();
  calls[1].resolve('one');
  await settle();
  expect(state()).toMatchObject({ failure: undefined, shown: { result: 'one' } });
});
