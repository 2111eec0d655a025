import { readFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { nextRelease, startHost, thisRelease } from '../support/staticHost.js';
import { studioOn } from './studio.js';

const TINY = 'v=1&source.size=24&source.bins=24&source.views=12';

const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads the fixtures needed from here
  host: async ({}, provide) => {
    const host = await startHost(thisRelease);
    await provide(host);
    host.stop();
  },
});

const reloadIn = (place) => place.getByRole('button', { name: 'Reload', exact: true });
const paperLink = (page) => page.locator('header a[href*="page=paper"]');
const entryOf = (page) => page.locator('script[type=module]').getAttribute('src');
const without = (pattern) => (path) => (pattern.test(path) ? undefined : thisRelease(path));

/** A function that tells how often the tab has loaded a page since. */
function countLoads(page) {
  let loads = 0;
  page.on('domcontentloaded', () => loads++);
  return () => loads;
}

test('on a plain host under a sub-path it runs, asks no one else, works offline after one visit, and gives way to another app', async ({
  page,
  context,
  host,
}) => {
  const { url } = host;
  const elsewhere = [];
  context.on(
    'request',
    (request) =>
      /^(blob|data):/.test(request.url()) ||
      request.url().startsWith(url) ||
      elsewhere.push(request.url()),
  );

  const studio = studioOn(page, url);
  await studio.open();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  await page.waitForFunction(() => navigator.serviceWorker.controller);

  host.site = undefined;
  await (await context.newCDPSession(page)).send('Network.clearBrowserCache');
  await page.goto('about:blank');
  await studio.open();
  await expect.poll(async () => (await studio.lines('Objective')).length).toBe(2);
  await studio.drop(['table.csv', '0,1,2,3,4,4,3,2,1,0\n'.repeat(12)]);
  await expect(page.getByRole('dialog')).toContainText('12 views down, 10 columns across');
  await page.goto(`${url}?page=paper`);
  await expect(page.getByTestId('quadratic')).toBeVisible();
  for (const [path, heading] of [
    ['manual/', 'Adjoint Studio'],
    ['manual/hosting.html?q#updates', 'Hosting'],
  ]) {
    await page.goto(url + path);
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(heading);
    const broken = () =>
      [...document.images].filter((image) => image.complete && !image.naturalWidth).length;
    expect(await page.evaluate(broken)).toBe(0);
  }
  expect(elsewhere).toEqual([]);

  // It has a file of the same name as one of ours.
  const other = {
    'index.html': `<h1>Another app</h1>
      <script>fetch('icon.svg').then((r) => r.text()).then((text) => (document.title = text))</script>`,
    'icon.svg': 'its icon',
  };
  host.site = (path) => other[path];
  await page.goto(url);
  await expect(page.getByRole('heading')).toHaveText('Another app');
  await expect(page).toHaveTitle('its icon');
  const leftBehind = async () => [
    ...(await navigator.serviceWorker.getRegistrations()).map(({ scope }) => scope),
    ...(await caches.keys()),
  ];
  await expect.poll(() => page.evaluate(leftBehind)).toEqual([]);
});

/** Like the first release, whose service worker answers from its cache whatever is served. */
const FIRST_RELEASE = {
  'index.html': `<h1>The first release</h1><script>navigator.serviceWorker.register('sw.js')</script>`,
  'sw.js': `oninstall = (event) => event.waitUntil(caches.open('workbox-precache-v2-' + registration.scope)
      .then((cache) => cache.add('./')).then(() => skipWaiting()));
    onactivate = (event) => event.waitUntil(clients.claim());
    onfetch = (event) => event.respondWith(caches.match(event.request).then((kept) => kept ?? fetch(event.request)));`,
};

test('a new release is offered and reloads no tab unasked, and the old one goes on working', async ({
  page,
  context,
  host,
}) => {
  const awaitNewWorker = () =>
    page.evaluate(() => {
      window.replaced = false;
      navigator.serviceWorker.oncontrollerchange = () => (window.replaced = true);
    });
  host.site = (path) => FIRST_RELEASE[path];
  await page.goto(host.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  host.site = thisRelease;
  await page.reload();
  await awaitNewWorker();
  await page.waitForFunction(() => window.replaced);
  await page.goto('about:blank');

  const second = await context.newPage();
  for (const tab of [page, second]) await studioOn(tab, host.url).open(TINY);
  const [loads, secondLoads] = [page, second].map(countLoads);
  const offerIn = (tab) => tab.getByRole('status').filter({ hasText: 'A new version' });
  const comeBackTo = (tab) => tab.evaluate(() => void dispatchEvent(new Event('focus')));
  await awaitNewWorker();

  host.site = nextRelease();
  await comeBackTo(second);
  await expect(offerIn(second)).toBeVisible();
  expect(secondLoads()).toBe(0);
  const address = second.url();
  await Promise.all([second.waitForEvent('load'), reloadIn(offerIn(second)).click()]);
  await studioOn(second, host.url).settled();
  expect([second.url(), await entryOf(second)]).toEqual([address, expect.stringMatching(/next-/)]);

  await page.waitForFunction(() => window.replaced);
  await expect(offerIn(page)).toBeVisible();
  await paperLink(page).click();
  await expect(page.getByTestId('quadratic')).toBeVisible();
  await expect(offerIn(second)).toHaveCount(0);
  expect([loads(), secondLoads()]).toEqual([0, 1]);
});

test.describe('with no offline copy', () => {
  test.use({ serviceWorkers: 'block' });
  const alertOn = (page, text) => page.getByRole('alert').filter({ hasText: text });

  test('code that is gone is explained at every stage, and a reload brings the experiment back', async ({
    page,
    host,
  }) => {
    const loads = countLoads(page);
    async function reload(alert, site) {
      await expect(alert).toBeVisible();
      host.site = site;
      await Promise.all([page.waitForEvent('load'), reloadIn(alert).click()]);
    }
    host.site = without(/assets.index-.*js$/);
    await page.goto(`${host.url}#${TINY}`);
    await reload(alertOn(page, /could not start\s*Its code did not load/), without(/screen-.*js$/));
    await reload(
      alertOn(page, /could not start\s*A part .* fetch it again/),
      without(/assets.run-/),
    );
    await reload(alertOn(page, /^A part of the studio did not load/), thisRelease);
    const studio = studioOn(page, host.url);
    await studio.settled();

    // A reader, which a worker imports.
    host.site = undefined;
    await studio.drop(['table.csv', '0,1,2,3,4,4,3,2,1,0\n'.repeat(12)]);
    await expect(alertOn(page, /Its server does not answer/).first()).toBeVisible();

    host.site = nextRelease();
    await paperLink(page).dispatchEvent('click');
    await reload(alertOn(page, /Could not show.*A new version has replaced/), host.site);
    await expect(page.getByTestId('quadratic')).toBeVisible();
    expect(page.url()).toContain('source.size=24');
    expect(loads()).toBe(5);
  });

  test('a part that throws says so, and the page does not go blank', async ({ page, host }) => {
    host.site = (path) =>
      /PaperPage-.*js$/.test(path)
        ? `export default () => { if (!window.mended) throw new Error('out of cheese'); return 'Mended'; };`
        : thisRelease(path);
    await page.goto(`${host.url}?page=paper#${TINY}`);
    const alert = alertOn(page, /Could not show.*out of cheese/);
    await expect(reloadIn(alert)).toBeVisible();
    await page.evaluate(() => (window.mended = true));
    await alert.getByRole('button', { name: 'Try again' }).click();
    await expect(page.getByText('Mended')).toBeVisible();
  });
});

test('the page ships the licences of what it and its workers bundle', () => {
  const text = readFileSync(new URL('../../dist/page/licences.txt', import.meta.url), 'utf8');
  const notices = text.split(/^==== /m).slice(1);
  expect(notices.map((notice) => notice.split(' ')[0])).toEqual(
    expect.arrayContaining([
      'react',
      '@fontsource-variable/inter',
      'gpu.js',
      'h5wasm',
      'fft.js',
      'workbox-precaching',
    ]),
  );
  for (const notice of notices) expect(notice).toMatch(/copyright/i);
});
