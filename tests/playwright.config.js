import { fileURLToPath } from 'node:url';
import { defineConfig } from '@playwright/test';
import { launchOptions } from './support/chromium.js';

// There is no webServer: each spec starts its own, in a fixture, on a free localhost port.
export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.js',
  outputDir: fileURLToPath(new URL('../test-results', import.meta.url)),
  workers: 2,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { viewport: { width: 1440, height: 900 }, launchOptions: launchOptions() },
});
