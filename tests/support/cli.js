import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The built command line; `npm test` builds it first. */
export const CLI = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));

export function cli(...args) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [CLI, ...args.flat().map(String)],
    { encoding: 'utf8' },
  );
  return { status, stdout, stderr };
}

/** The report of a command that must succeed. */
export function report(...args) {
  const { status, stdout, stderr } = cli(...args, '--json');
  if (status !== 0) throw new Error(`Exit status ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
