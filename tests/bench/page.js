import { readdirSync, readFileSync, statSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { launchOptions } from '../support/chromium.js';
import { hasShared, sharedPath } from '../support/shared.js';
import { startStudioServer } from '../support/studioServer.js';
import { median, table } from './common.js';

/** Runs in the page: notes when each panel is painted, and every long task. */
function watch() {
  const seen = (globalThis.seen = { paints: [], tasks: [] });
  seen.longestTask = () => Math.max(0, ...seen.tasks.map(({ duration }) => duration));
  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (...args) {
    putImageData.apply(this, args);
    const { panel } = this.canvas.dataset;
    requestAnimationFrame(() => seen.paints.push({ panel, at: performance.now() }));
  };
  new PerformanceObserver((list) => seen.tasks.push(...list.getEntries())).observe({
    type: 'longtask',
    buffered: true,
  });
}

async function settled(page) {
  for (const side of ['left', 'right']) {
    await page
      .getByTestId(`${side}-status`)
      .filter({ hasText: /Converged|Stopped/ })
      .waitFor({ timeout: 120_000 });
  }
}

async function withPage(url, measure, preferences = {}) {
  const browser = await chromium.launch(launchOptions());
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.addInitScript(watch);
    await page.addInitScript(
      (state) => localStorage.setItem('adjoint-studio', JSON.stringify({ state, version: 0 })),
      preferences,
    );
    // A browser that has only just started is still busy with itself.
    await page.waitForTimeout(1500);
    await page.goto(url);
    return await measure(page, browser);
  } finally {
    await browser.close();
  }
}

/** The page's process, with its workers and without the browser's own mapped files. Only Linux tells the peak. */
async function peakMegabytes(browser) {
  if (process.platform !== 'linux') return NaN;
  const { processInfo } = await (
    await browser.newBrowserCDPSession()
  ).send('SystemInfo.getProcessInfo');
  const field = (id, name) =>
    Number(RegExp(`${name}:\\s+(\\d+)`).exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1]);
  const peak = ({ id }) => field(id, 'VmHWM') - field(id, 'RssFile');
  return Math.round(
    Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(peak)) / 1024,
  );
}

async function visit(page, browser) {
  // Waiting on the DOM would itself load the page's thread.
  await page.waitForTimeout(4000);
  await settled(page);
  await page.getByTestId('saving').waitFor();
  const megabytes = await peakMegabytes(browser);
  const load = await page.evaluate(() => {
    const first = (panel) => seen.paints.find((paint) => paint.panel === panel).at;
    return {
      picture: first('phantom'),
      acquisition: first('fbp'),
      reconstruction: first('left'),
      task: seen.longestTask(),
    };
  });

  const slider = await page.getByRole('slider', { name: 'λ', exact: true }).elementHandle();
  const changes = await slider.evaluate(async (input) => {
    const responses = [];
    seen.tasks = [];
    for (const stop of [52, 60, 48, 66, 56]) {
      seen.paints = [];
      const start = performance.now();
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(input, stop);
      input.dispatchEvent(new Event('input', { bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve, 2500));
      const painted = ['left', 'right'].map(
        (side) => seen.paints.find(({ panel }) => panel === side).at,
      );
      responses.push(Math.max(...painted) - start);
    }
    return {
      response: Math.max(...responses),
      laterTask: seen.longestTask(),
    };
  });
  return { ...load, ...changes, megabytes };
}

const REAL_SCANS = {
  Tooth: 'tooth/tooth.h5',
  Helsinki: 'htc2022/htc2022_ta_full.mat',
  Neutron: 'neutron-360/sinogram_360_neutron_image.tif',
  'Projection folder': 'projection-stack',
};

/** Opens a scan once the default case has ended, and accepts it as soon as the page allows. */
async function openScan(page, path) {
  await page.waitForTimeout(4000);
  await settled(page);
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  const choosing = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: /^Files/ }).click();
  const chooser = await choosing;
  const opened = await page.evaluate(() => {
    Object.assign(seen, { paints: [], tasks: [] });
    return performance.now();
  });
  const inFolder = () =>
    readdirSync(path, { recursive: true })
      .filter((name) => /\.(tiff?|txt)$/.test(name))
      .map((name) => `${path}/${name}`);
  await chooser.setFiles(statSync(path).isDirectory() ? inFolder() : path);
  return page.evaluate(async (start) => {
    async function when(holds) {
      while (!holds()) {
        if (performance.now() > start + 120_000) throw new Error(`It never came to ${holds}`);
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
      return performance.now();
    }
    const painted = (name) => when(() => seen.paints.some(({ panel }) => panel === name));
    const status = document.querySelector('[data-testid=left-status]');
    const preview = (await painted('preview')) - start;
    const accepted = performance.now();
    seen.paints = [];
    document.querySelector('dialog .primary').click();
    const [fbp, sinogram, iterate] = await Promise.all(['fbp', 'sinogram', 'left'].map(painted));
    const estimate = await when(() => /(?<!time) left|Converged/.test(status.textContent));
    return {
      'its FBP after opening, ms': preview,
      'after Reconstruct: an FBP': fbp - accepted,
      'the full FBP': sinogram - accepted,
      'first iterate': iterate - accepted,
      'time left': estimate - accepted,
      'longest task': seen.longestTask(),
    };
  }, opened);
}

async function realScans(url) {
  const rows = [];
  for (const [scan, path] of Object.entries(REAL_SCANS)) {
    const rounds = [];
    for (let i = 0; i < 3; i++)
      rounds.push(await withPage(url, (page) => openScan(page, sharedPath(`data/${path}`))));
    const medians = Object.keys(rounds[0]).map((key) => [
      key,
      Math.round(median(rounds.map((round) => round[key]))),
    ]);
    rows.push({ scan, ...Object.fromEntries(medians) });
  }
  table('Real scans in the page, medians of three', rows);
}

/** The median, as in Node, from the exported curve. */
async function iterationMs(page) {
  await page.waitForTimeout(9000);
  await settled(page);
  await page.getByRole('button', { name: 'Share' }).click();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: /^All curves/ }).click();
  const rows = readFileSync(await (await download).path(), 'utf8').split('\n');
  const times = rows.filter((row) => row.startsWith('left')).map((row) => 1000 * row.split(',')[2]);
  return median(times.slice(1).map((time, i) => time - times[i]));
}

export default async function inThePage() {
  const { url, stop } = await startStudioServer();
  try {
    const visits = [];
    for (let i = 0; i < 5; i++) visits.push(await withPage(url, visit));
    const row = (name, key) => {
      const values = visits.map((one) => Math.round(one[key]));
      return { measure: name, median: median(values), worst: Math.max(...values) };
    };
    table('The default case in Chromium, over five cold loads (a task under 50 ms counts as 0)', [
      row('First picture (the phantom), ms', 'picture'),
      row('Sinogram and FBP, ms', 'acquisition'),
      row('First iterate, ms', 'reconstruction'),
      row('Slowest of five λ changes until both sides are repainted, ms', 'response'),
      row('Longest main-thread task from navigation to the verdict, ms', 'task'),
      row('Longest main-thread task in later solves, ms', 'laterTask'),
      row('Peak memory of the page’s process, MB', 'megabytes'),
    ]);

    if (hasShared) await realScans(url);

    const large = `${url}#v=1&source.size=1024&source.bins=1024&source.views=120&left.iterations=50&right.method=fbp`;
    const rounds = [];
    for (let i = 0; i < 3; i++) {
      rounds.push([
        await withPage(large, iterationMs, { threads: 1 }),
        await withPage(large, iterationMs, { threads: 2 }),
      ]);
    }
    table('Threads in an isolated page: 1024², 120 views, one run', [
      {
        'one, ms': median(rounds.map(([one]) => one)),
        'two, ms': median(rounds.map(([, two]) => two)),
        'times faster': median(rounds.map(([one, two]) => one / two)),
      },
    ]);
  } finally {
    stop();
  }
}
