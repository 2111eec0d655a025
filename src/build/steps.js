/** The steps of the build, with all that each one reads and writes. */
import { fileURLToPath } from 'node:url';
import { manualSources } from './manualSources.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** What is asked for, and what npm has installed. */
const PACKAGES = ['package.json', 'package-lock.json', 'node_modules/.package-lock.json'];
const CODE = [...PACKAGES, 'src', 'workers', 'tsconfig.json', 'vite.config.ts'];

const vite = ['node_modules/vite/bin/vite.js', 'build', '--logLevel', 'warn'];

export const STEPS = [
  {
    name: 'wasm',
    inputs: [...PACKAGES, 'src/backends/wasm/assembly', 'src/backends/wasm/build.js'],
    outputs: ['src/backends/wasm/generated'],
    args: ['src/backends/wasm/build.js'],
  },
  {
    name: 'page',
    inputs: [...CODE, 'index.html', 'public', 'docs', ...manualSources(ROOT)],
    outputs: ['dist/page'],
    args: vite,
  },
  { name: 'node', inputs: CODE, outputs: ['dist/node'], args: [...vite, '--mode', 'node'] },
  {
    name: 'types',
    inputs: CODE,
    outputs: ['dist/types'],
    args: [
      'node_modules/typescript/bin/tsc',
      ...'--noEmit false --emitDeclarationOnly --declaration --outDir dist/types'.split(' '),
    ],
  },
];
