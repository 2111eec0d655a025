import { spawnSync } from 'node:child_process';

/** A Python that can import all of `modules`, or undefined, so that a test can skip visibly. */
export function pythonWith(...modules) {
  const imports = modules.map((name) => `import ${name}`).join('\n');
  return [process.env.PYTHON, 'python3', '/usr/bin/python3'].find(
    (python) => python && spawnSync(python, ['-c', imports], { stdio: 'ignore' }).status === 0,
  );
}
