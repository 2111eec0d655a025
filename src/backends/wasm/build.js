// Compiles assembly/ to WebAssembly and embeds it in generated/binaries.ts. There are four builds:
// a module declares whether its memory is shared, which only isolated pages may do, and one that
// fuses multiply and add loads only where there is relaxed SIMD. generated/exports.ts describes
// the exports, as the compiler saw them, for calls.ts to take its types from.
import { mkdirSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Each exported function's parameters with their types, in order, and each enum's values. */
const described = { FUNCTIONS: {}, ENUMS: {} };
class DescribeExports {
  afterCompile() {
    const entry = [...this.program.filesByName.values()].find(({ source }) =>
      source.normalizedPath.endsWith('assembly/index.ts'),
    );
    for (const [name, { declaration, members }] of entry.exports) {
      if (declaration.signature) {
        described.FUNCTIONS[name] = Object.fromEntries(
          declaration.signature.parameters.map((p) => [p.name.text, p.type.name.identifier.text]),
        );
      } else {
        described.ENUMS[name] = Object.fromEntries([...members.keys()].map((key, i) => [key, i]));
      }
    }
  }
}

async function compile(flags) {
  let binary;
  const common =
    '-O3 --disableWarning 112,201 --noAssert --runtime stub --enable simd --importMemory --noExportMemory';
  const entry = relative('.', here('assembly/index.ts'));
  const { error, stderr } = await asc.main(
    [entry, '-o', 'kernels.wasm', ...`${common} ${flags}`.split(' ')],
    { writeFile: (_, contents) => void (binary = contents), transforms: [DescribeExports] },
  );
  if (error) throw new Error(`AssemblyScript failed:\n${stderr.toString()}`);
  return Buffer.from(binary).toString('base64');
}

const builds = {};
for (const [memory, shared] of Object.entries({
  plain: '',
  shared: ' --enable threads --sharedMemory',
})) {
  for (const [arithmetic, fused] of Object.entries({
    strict: '',
    fused: ' --enable relaxed-simd',
  })) {
    builds[`${memory} ${arithmetic}`] = await compile(`--maximumMemory 65536${shared}${fused}`);
  }
}
mkdirSync(here('generated'), { recursive: true });
writeFileSync(
  here('generated/binaries.ts'),
  `export const BINARIES = ${JSON.stringify(builds)};\n`,
);
writeFileSync(
  here('generated/exports.ts'),
  Object.entries(described)
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value, null, 2)} as const;\n`)
    .join(''),
);
