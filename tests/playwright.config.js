import { fileURLToPath } from 'node:url';
import { defineConfig } from '@playwright/test';
import { launchOptions, lightLaunchOptions } from './support/chromium.js';

/** These take minutes. Begun last, they would leave the other worker idle. */
const LONG = ['package.spec.js', 'robustness.spec.js'];

// There is no webServer: each spec starts its own, in a fixture, on a free localhost port.
export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.js',
  projects: [
    // Only the whole browser measures a page's memory.
    { name: 'long', testMatch: LONG, use: { launchOptions: launchOptions() } },
    { name: 'short', testIgnore: LONG },
  ],
  outputDir: fileURLToPath(new URL('../test-results', import.meta.url)),
  workers: 2,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { viewport: { width: 1440, height: 900 }, launchOptions: lightLaunchOptions() },
});
