import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fingerprint } from './fingerprint.js';

const RECORD = 'dist/built.json';

/**
 * Runs, in order, each step whose inputs or outputs differ from what its last success left.
 * False if one fails.
 * @param {string} root
 * @param {{ name: string, inputs: string[], outputs: string[], args: string[] }[]} steps `args` are Node's.
 * @param {() => void} onFirst
 */
export function runSteps(root, steps, onFirst) {
  const path = join(root, RECORD);
  const record = readRecord(path);
  let first = true;
  for (const { name, inputs, outputs, args } of steps) {
    // Taken beforehand, so that an edit during the step counts as a change.
    const from = [process.version, process.env.NODE_ENV, fingerprint(root, inputs)].join();
    const state = () => `${from} ${fingerprint(root, outputs)}`;
    if (record[name] === state()) continue;
    if (first) onFirst();
    first = false;
    if (spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status !== 0)
      return false;
    record[name] = state();
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, JSON.stringify(record, null, 2));
  }
  return true;
}

/**
 * @param {string} path
 * @returns {Record<string, string>}
 */
function readRecord(path) {
  try {
    return { ...JSON.parse(readFileSync(path, 'utf8')) };
  } catch {
    return {};
  }
}
