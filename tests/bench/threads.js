import { spawnThread } from '../../dist/node/node.js';
import { iterationMs, median, simulate, table } from './common.js';

export default async function threads() {
  const scan = simulate(1024, 120);
  const rounds = [];
  for (let round = 0; round < 5; round++) {
    rounds.push([
      await iterationMs(scan, 9),
      await iterationMs(scan, 9, {}, { threads: 2, spawn: spawnThread }),
    ]);
  }
  table('Threads in Node: 1024², 120 views', [
    {
      'one, ms': median(rounds.map(([one]) => one)),
      'two, ms': median(rounds.map(([, two]) => two)),
      'times faster': median(rounds.map(([one, two]) => one / two)),
    },
  ]);
}
