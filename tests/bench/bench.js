// `npm run bench` runs every part; `npm run bench -- peer threads` only those named.
import { availableParallelism, cpus } from 'node:os';

const PARTS = [
  'accuracy',
  'peer',
  'commands',
  'fan',
  'gridding',
  'volumes',
  'convergence',
  'stopping',
  'models',
  'quality',
  'threads',
  'scaling',
  'memory',
  'reading',
  'page',
  'verdict',
  'correction',
];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
const unknown = chosen.find((name) => !PARTS.includes(name));
if (unknown) {
  console.error(`“${unknown}” is not one of ${PARTS.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of chosen) await (await import(`./${name}.js`)).default();
