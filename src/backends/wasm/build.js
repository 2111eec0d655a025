// Compiles assembly/ to WebAssembly and embeds it in generated/binaries.ts. There are two builds
// because a module declares whether its memory is shared, and only isolated pages may share it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

async function compile(flags) {
  let binary;
  const common =
    '-O3 --disableWarning 112,201 --noAssert --runtime stub --enable simd --importMemory --noExportMemory';
  const entry = relative('.', here('assembly/index.ts'));
  const { error, stderr } = await asc.main(
    [entry, '-o', 'kernels.wasm', ...`${common} ${flags}`.split(' ')],
    { writeFile: (_, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`AssemblyScript failed:\n${stderr.toString()}`);
  return Buffer.from(binary).toString('base64');
}

const plain = await compile('--maximumMemory 65536');
const shared = await compile('--maximumMemory 65536 --enable threads --sharedMemory');
mkdirSync(here('generated'), { recursive: true });
writeFileSync(
  here('generated/binaries.ts'),
  `export const PLAIN: string = '${plain}';\nexport const SHARED: string = '${shared}';\n`,
);
