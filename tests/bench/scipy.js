import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { applyForward, createProjector, relativeError } from '../../dist/node/index.js';

/** SciPy with the scan's matrix. `time` gives the milliseconds of its forward plus adjoint product. */
export async function startScipy(python, scan) {
  const script = fileURLToPath(new URL('peer.py', import.meta.url));
  const child = spawn(python, [script], { stdio: ['pipe', 'pipe', 'inherit'] });
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function ask(question) {
    child.stdin.write(`${JSON.stringify(question)}\n`);
    return JSON.parse((await answers.next()).value);
  }
  const { sinogram, megabytes } = await ask({ geometry: scan.geometry, image: [...scan.truth] });
  const ours = applyForward(createProjector(scan.geometry, 'strip'), scan.truth);
  if (relativeError(ours, sinogram) > 1e-5) throw new Error('The peer is not the same operator.');

  return { megabytes, time: () => ask('time'), close: () => child.stdin.end() };
}
