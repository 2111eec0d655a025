// Installs the package outside the checkout, as a user would. This needs the npm registry.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { STEPS } from '../../src/build/steps.js';
import { startStudioServer } from '../support/studioServer.js';
import { studioOn } from './studio.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
// Without what `npm test` tells its children about this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
  ),
);

/** The fenced blocks of one language in a page of the manual. */
const examples = (page, language) =>
  [
    ...readFileSync(join(root, page), 'utf8').matchAll(
      RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'),
    ),
  ].map(([, code]) => code);

for (const origin of ['npm pack', 'a git URL']) {
  test(`installed from ${origin}, it serves the studio, has types and runs the manual’s examples`, async ({
    page,
  }) => {
    test.skip(
      origin === 'a git URL' && !existsSync(join(root, '.git')),
      'This is not a git checkout.',
    );
    test.setTimeout(360_000);
    const home = mkdtempSync(join(tmpdir(), 'adjoint-studio-user-'));
    const run = (command, ...args) =>
      execFileSync(command, args, { cwd: home, env, encoding: 'utf8', stdio: 'pipe' });
    try {
      writeFileSync(join(home, 'package.json'), '{ "type": "module" }');
      const source =
        origin === 'npm pack'
          ? `./${run('npm', 'pack', '--ignore-scripts', root).trim().split('\n').at(-1)}`
          : `git+${pathToFileURL(root)}`;
      run('npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
      for (const heavy of ['gpu.js', 'gl', 'react'])
        expect(existsSync(join(home, 'node_modules', heavy))).toBe(false);

      const scripts = ['README.md', ...(origin === 'npm pack' ? ['docs/library.md'] : [])].flatMap(
        (name) => examples(name, 'js'),
      );
      scripts.forEach((code, i) => writeFileSync(join(home, `example${i}.js`), code));
      scripts.forEach((_, i) => expect(run(process.execPath, `example${i}.js`)).toMatch(/\d/));
      const commands = examples('README.md', 'sh').filter((code) =>
        code.startsWith('npx adjoint-studio reconstruct'),
      );
      expect(commands).toHaveLength(1);
      expect(run('sh', '-ec', commands[0])).toMatch(/Wrote 128 × 128 pixels[^]*Not guaranteed/);

      const typed = `import { drawPhantom, reconstruct, type Scan } from 'adjoint-studio';
        import { spawnThread } from 'adjoint-studio/node';
        export const image: Float32Array = (await reconstruct({} as Scan, { method: 'tv' }, { spawn: spawnThread })).image;
        // @ts-expect-error
        drawPhantom('teapot', 8);
        // @ts-expect-error
        reconstruct({} as Scan, { method: 'magic' });`;
      writeFileSync(join(home, 'typed.ts'), typed);
      run(
        join(root, 'node_modules/.bin/tsc'),
        '--noEmit',
        '--strict',
        '--module',
        'nodenext',
        '--target',
        'es2022',
        'typed.ts',
      );

      const server = await startStudioServer(join(home, 'node_modules/.bin/adjoint-studio'));
      await studioOn(page, server.url).open().finally(server.stop);
    } finally {
      rmSync(home, { recursive: true, force: true });
    }
  });
}

test('the page builds without a line of output', () => {
  const { args } = STEPS.find(({ name }) => name === 'page');
  const outDir = ['--outDir', test.info().outputPath('page')];
  const built = spawnSync(process.execPath, [...args, ...outDir], { cwd: root, encoding: 'utf8' });
  expect([built.status, built.stdout + built.stderr]).toEqual([0, '']);
  expect(existsSync(test.info().outputPath('page/sw.js'))).toBe(true);
});
