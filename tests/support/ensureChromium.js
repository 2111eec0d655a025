// Makes sure that the browser tests have a Chromium, or says how to get one.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findChromium } from './chromium.js';

const present = () => existsSync(findChromium() ?? chromium.executablePath());

if (!present() && !process.env.CHROMIUM_PATH) {
  console.log('No Chromium is on PATH; installing Playwright’s.');
  spawnSync('npx playwright install chromium', { stdio: 'inherit', shell: true });
}
if (!present()) {
  console.error(
    'The browser tests need Chromium. Install it (on Debian: apt-get install chromium), or set CHROMIUM_PATH to its executable.',
  );
  process.exit(1);
}
