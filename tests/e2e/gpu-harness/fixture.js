import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test as base } from '@playwright/test';
import { build, preview } from 'vite';
import { launchOptions, SWIFTSHADER_FLAGS } from '../../support/chromium.js';

/** `inWorker(name, ...args)` calls a function of worker.js, in a minified build of the harness. */
export const test = base.extend({
  inWorker: [
    async ({ playwright }, use) => {
      const outDir = mkdtempSync(join(tmpdir(), 'gpu-harness-'));
      const config = {
        configFile: false,
        root: fileURLToPath(new URL('.', import.meta.url)),
        logLevel: 'error',
        worker: { format: 'es' },
        build: { outDir, minify: true, target: 'es2022' },
        preview: { host: '127.0.0.1', port: 0 },
      };
      await build(config);
      const server = await preview(config);
      const browser = await playwright.chromium.launch(launchOptions(SWIFTSHADER_FLAGS));
      const page = await browser.newPage();
      await page.goto(server.resolvedUrls.local[0]);
      await use((name, ...args) => page.evaluate((call) => window.inWorker(...call), [name, args]));
      await browser.close();
      await server.close();
      rmSync(outDir, { recursive: true });
    },
    { scope: 'worker' },
  ],
});
