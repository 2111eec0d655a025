import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { paintSoon, paintUrgently, queuePaint } from '../../../src/state/scheduler/paint.ts';
import * as policy from '../../../src/state/scheduler/policy.ts';
import { createScheduler } from '../../../src/state/scheduler/scheduler.ts';

const { QUIET_MS, HEAD_START_SECONDS } = policy;
const JOB_MS = 1000;
const pass = (ms) => vi.advanceTimersByTimeAsync(ms);

beforeEach(() => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => vi.useRealTimers());

/** A scheduler whose jobs each take JOB_MS and are needed once. */
function machineWith(cores, declarations, seconds) {
  const log = [];
  let abort;
  const worker = { alive: false, stop: () => ((worker.alive = false), abort?.()) };
  const restSolvers = vi.fn();
  const reading = vi.fn(() => false);
  const scheduler = createScheduler({
    cores,
    worker,
    restSolvers,
    reading,
    solvingFor: () => seconds,
  });
  for (const [name, { fails, ...declared }] of Object.entries(declarations)) {
    let through = false;
    scheduler.add({
      needs: () => (through ? undefined : name),
      async run(input) {
        log.push(`start ${input}`);
        worker.alive = true;
        await new Promise((resolve, reject) => {
          setTimeout(fails ? reject : resolve, JOB_MS, 'broke');
          abort = reject;
        });
        through = log.push(`end ${input}`);
      },
      failed: (error, input) => (through = log.push(`${input} ${error}`)),
      ...declared,
    });
  }
  scheduler.review();
  const solveFor = (now) => ((seconds = now), scheduler.review());
  return { scheduler, log, worker, restSolvers, reading, solveFor };
}

const beside = { besideSolvers: true };
const alone = { besideSolvers: false };

test('a job gives way while a scan is being read, and then starts over', async () => {
  const { scheduler, log, reading } = machineWith(8, { a: beside });
  await pass(QUIET_MS);
  reading.mockReturnValue(true);
  scheduler.review();
  await pass(5 * JOB_MS);
  expect(log).toEqual(['start a']);
  reading.mockReturnValue(false);
  scheduler.review();
  await pass(QUIET_MS + JOB_MS);
  expect(log).toEqual(['start a', 'start a', 'end a']);
});

test('jobs run one at a time in the order declared, and then leave no worker or timer', async () => {
  const { log, worker } = machineWith(8, { a: beside, b: alone });
  await pass(QUIET_MS + 2 * JOB_MS);
  expect(log).toEqual(['start a', 'end a', 'start b', 'end b']);
  expect([worker.alive, vi.getTimerCount()]).toEqual([false, 0]);
});

test('no job starts while a control moves, but the one under way goes on', async () => {
  const { scheduler, log } = machineWith(8, { a: beside, b: beside });
  async function drag() {
    for (let i = 0; i < 10; i++) {
      scheduler.postpone();
      await pass(QUIET_MS - 1);
    }
  }
  await drag();
  expect(log).toEqual([]);
  await pass(1);
  await drag();
  expect(log).toEqual(['start a', 'end a']);
  await pass(1);
  expect(log.at(-1)).toBe('start b');
});

test('a stream of frames does not hold a job back', async () => {
  const { log, solveFor } = machineWith(8, { a: beside }, 0);
  for (let i = 0; i < 4; i++) await pass(QUIET_MS / 4).then(() => solveFor(i / 10));
  expect(log).toEqual(['start a']);
});

test('with no core to spare the solvers get a head start', async () => {
  const { log, solveFor } = machineWith(2, { a: beside }, HEAD_START_SECONDS - 0.1);
  await pass(10 * QUIET_MS);
  expect(log).toEqual([]);
  solveFor(HEAD_START_SECONDS);
  await pass(QUIET_MS);
  expect(log).toEqual(['start a']);
});

test('a timing lets later jobs pass while solvers work, and starts over if they resume', async () => {
  const { log, solveFor } = machineWith(8, { timing: alone, b: beside }, 60);
  await pass(10 * JOB_MS);
  expect(log.splice(0)).toEqual(['start b', 'end b']);
  solveFor(undefined);
  await pass(QUIET_MS + JOB_MS / 2);
  solveFor(0);
  await pass(10 * JOB_MS);
  expect(log.splice(0)).toEqual(['start timing']);
  solveFor(undefined);
  await pass(QUIET_MS + JOB_MS);
  expect(log).toEqual(['start timing', 'end timing']);
});

test('an outdated job is ended, which is no failure; a failure does not stop the others', async () => {
  let wanted = true;
  const { scheduler, log } = machineWith(8, {
    a: { ...beside, needs: () => (wanted ? 'a' : undefined), outdated: () => !wanted },
    b: { ...beside, fails: true },
    c: beside,
  });
  await pass(QUIET_MS);
  wanted = false;
  scheduler.review();
  await pass(2 * JOB_MS);
  expect(log).toEqual(['start a', 'start b', 'b broke', 'start c', 'end c']);
});

test.each([
  [2, 1, true],
  [2, undefined, false],
  [4, 1, false],
])('%i cores, solving for %s s: a core is lent: %s', async (cores, seconds, lent) => {
  const { scheduler, restSolvers } = machineWith(cores, {}, seconds);
  const got = vi.fn();
  void scheduler.borrowCore().then(got);
  await pass(policy.HANDOVER_MS - 1);
  expect(got).toHaveBeenCalledTimes(lent ? 0 : 1);
  await pass(1);
  expect(got).toHaveBeenCalledOnce();
  expect(restSolvers.mock.calls).toEqual(lent ? [[policy.LOAN_MS]] : []);
});

test('a newer paint replaces an older, and plots come last and once', async () => {
  const painted = [];
  const paint = (name) => () => painted.push(name);
  const drained = () => new Promise((resolve) => queuePaint({}, resolve));
  const [plot, small, large] = [{}, {}, {}];
  paintSoon(plot, paint('plot'));
  queuePaint(small, paint('old small'));
  queuePaint(large, paint('old large'));
  paintUrgently(large, paint('large'), policy.MAX_URGENT_PIXELS + 1);
  paintUrgently(small, paint('small'), policy.MAX_URGENT_PIXELS);
  expect(painted).toEqual(['small']);
  await pass(policy.REDRAW_MS - 1);
  paintSoon(plot, paint('plot'));
  await drained();
  expect(painted).toEqual(['small', 'large']);
  await pass(1).then(drained);
  await pass(policy.REDRAW_MS).then(drained);
  expect(painted).toEqual(['small', 'large', 'plot']);
});

test('a plot whose waiting paint was replaced can be painted again', async () => {
  const [plot, later] = [{}, vi.fn()];
  const drained = () => new Promise((resolve) => queuePaint({}, resolve));
  paintSoon(plot, () => {});
  vi.advanceTimersByTime(policy.REDRAW_MS);
  queuePaint(plot, () => {});
  await drained();
  paintSoon(plot, later);
  await pass(policy.REDRAW_MS).then(drained);
  expect(later).toHaveBeenCalledOnce();
});

test('a task that claims the cores ends a job, which starts over once the task has failed', async () => {
  const { scheduler, log } = machineWith(8, { a: beside });
  await pass(QUIET_MS);
  const task = () => new Promise((_, reject) => setTimeout(reject, 5 * JOB_MS, 'broke'));
  const outcome = scheduler.claimCores(task).catch((error) => error);
  await pass(5 * JOB_MS);
  expect([await outcome, log]).toEqual(['broke', ['start a']]);
  await pass(QUIET_MS + JOB_MS);
  expect(log).toEqual(['start a', 'start a', 'end a']);
});
