import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { call, FUNCTION_NAMES } from '../../../src/backends/wasm/calls.ts';
import { ENUMS, FUNCTIONS } from '../../../src/backends/wasm/generated/exports.ts';
import { compiledModule } from '../../../src/backends/wasm/module.ts';
import { KERNELS } from '../../../src/core/operators/operator.ts';

/** A module that imports one function with these parameters. It links only if they are right. */
function importing(types) {
  const codes = types.map((type) => ({ f32: 0x7d, f64: 0x7c })[type] ?? 0x7f);
  const section = (id, bytes) => [id, bytes.length, ...bytes];
  const header = [0, ...Buffer.from('asm'), 1, 0, 0, 0];
  const signatures = section(1, [1, 0x60, codes.length, ...codes, 0]);
  const imports = section(2, [1, 1, ...Buffer.from('m'), 1, ...Buffer.from('f'), 0, 0]);
  return new WebAssembly.Module(Uint8Array.from([...header, ...signatures, ...imports]));
}

test.each([false, true])('the declarations are the real exports (shared memory: %s)', (shared) => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared });
  const { exports } = new WebAssembly.Instance(compiledModule(shared), { env: { memory } });
  const members = Object.entries(ENUMS).flatMap(([name, values]) =>
    Object.entries(values).map(([member, value]) => [`${name}.${member}`, value]),
  );
  expect(Object.keys(exports).toSorted()).toEqual(
    [...FUNCTION_NAMES, ...members.map(([name]) => name)].toSorted(),
  );
  for (const [name, value] of members) expect(exports[name].value, name).toBe(value);
  for (const [name, parameters] of Object.entries(FUNCTIONS)) {
    const link = (types) => new WebAssembly.Instance(importing(types), { m: { f: exports[name] } });
    expect(() => link(Object.values(parameters)), name).not.toThrow();
    expect(() => link([...Object.values(parameters), 'i32'])).toThrow(WebAssembly.LinkError);
  }
});

test('every fast kernel has the name of a projector', () => {
  for (const name of Object.keys({ ...ENUMS.ParallelKernel, ...ENUMS.FanKernel }))
    expect(KERNELS).toHaveProperty([name]);
});

test('arguments are put in the declared order, and an absent array is 0', () => {
  const { values } = call('planViews', { planned: 3, planBytes: 2, plans: undefined, kernel: 1 });
  expect(values).toEqual([1, 0, 2, 3]);
});

test('a wrong, missing or swapped argument fails the type checker', () => {
  const [tsc, file] = ['../../../node_modules/typescript/bin/tsc', 'calls.types.ts'].map((path) =>
    fileURLToPath(new URL(path, import.meta.url)),
  );
  const flags = '--ignoreConfig --strict --noEmit --allowImportingTsExtensions --skipLibCheck';
  const { stdout, status } = spawnSync(process.execPath, [tsc, ...flags.split(' '), file]);
  expect([String(stdout), status]).toEqual(['', 0]);
});
