import { execFileSync } from 'node:child_process';
import { table } from './common.js';

/** In a process of its own, which simulates the scan too and then reports its own peak. */
function measure(size, views, settings) {
  const script = `
    import { reconstruct } from '${new URL('../../dist/node/index.js', import.meta.url)}';
    import { simulate } from '${new URL('common.js', import.meta.url)}';
    const { last } = await reconstruct(simulate(${size}, ${views}), ${JSON.stringify(settings)});
    console.log(JSON.stringify([process.resourceUsage().maxRSS / 1024, last.seconds / last.iteration]));`;
  const [peak, seconds] = JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', script]),
  );
  return {
    case: `${size}², ${views} views`,
    'peak, MB': Math.round(peak),
    'iteration, s': seconds,
  };
}

export default function memory() {
  table(
    'Peak resident memory in Node, for a mismatched run (which keeps two projectors), one thread',
    [
      measure(400, 40, { backprojector: 'line' }),
      measure(2048, 1800, { backprojector: 'line', iterations: 2 }),
    ],
  );
}
