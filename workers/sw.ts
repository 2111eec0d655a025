/**
 * The service worker, which keeps the studio working offline. A file in assets/ has a hash in its
 * name, and comes from the cache. All others come from the server whenever it answers, so a visit
 * always shows what is served now: this release, a newer one, or another app.
 *
 * It must stay `sw.js`, the address at which browsers look for the successor of the one they hold.
 */
import { PrecacheController, type PrecacheEntry } from 'workbox-precaching';
import { isStudio } from '../src/state/release/marker.ts';

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

declare const self: {
  /** The build puts the list of files here. */
  __WB_MANIFEST: PrecacheEntry[];
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

/** A bad connection may neither answer nor fail. This machine's own server is always awaited. */
const PATIENCE_MS = 4000;
const IS_LOCAL = /^(.*\.)?localhost$|^127\.|^\[::1]$/.test(location.hostname);

const ROOT = self.registration.scope;
const ASSETS = `${ROOT}assets/`;

const precache = new PrecacheController();
precache.addToCacheList(self.__WB_MANIFEST);
const CURRENT = precache.strategy.cacheName;
const PREVIOUS = `adjoint-studio-previous-${ROOT}`;

const cached = (key: string, cacheName: string) =>
  caches.match(key, { cacheName, ignoreVary: true });

self.addEventListener('install', (event) => {
  event.waitUntil(precache.install(event).then(() => self.skipWaiting()));
});

self.addEventListener('activate', (event) => {
  const replace = async () => {
    // With a full disk, the new release matters more than the old one.
    await keepPrevious().catch(() => {});
    await precache.activate(event);
    await self.clients.claim();
  };
  event.waitUntil(replace());
});

self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET') return;
  if (request.mode === 'navigate') event.waitUntil(leaveIfReplaced().catch(() => {}));
  else if (request.cache === 'no-store') return;

  const file = request.url.replace(/[?#].*/, '').replace(/\/$/, '/index.html');
  if (file.startsWith(ASSETS)) return event.respondWith(cacheFirst(request, file));
  const key = precache.getCacheKeyForURL(file);
  if (key) event.respondWith(networkFirst(request, key));
});

async function cacheFirst(request: Request, file: string): Promise<Response> {
  return (await cached(file, CURRENT)) ?? (await cached(file, PREVIOUS)) ?? fetch(request);
}

function networkFirst(request: Request, key: string): Promise<Response> {
  // The browser's own cache might hold on to a page just as well.
  const answer = fetch(request, { cache: 'no-cache' });
  const copy = async () => (await cached(key, CURRENT)) ?? answer;
  return new Promise((resolve) => {
    answer.then(resolve, () => resolve(copy()));
    if (!IS_LOCAL) setTimeout(() => resolve(copy()), PATIENCE_MS);
  });
}

/** Open tabs still run the release that this one replaces, and load its parts on demand. */
async function keepPrevious(): Promise<void> {
  const current = await caches.open(CURRENT);
  const dropped = (await current.keys()).filter(
    ({ url }) => url.startsWith(ASSETS) && !precache.getCacheKeyForURL(url),
  );
  if (dropped.length === 0) return;
  await caches.delete(PREVIOUS);
  const previous = await caches.open(PREVIOUS);
  for (const request of dropped) await previous.put(request, (await current.match(request))!);
}

/** Removes this worker and its files once the studio is gone from its address. A server's fault is no proof of that. */
async function leaveIfReplaced(): Promise<void> {
  const answer = await fetch(`${ROOT}index.html`, { cache: 'no-store' });
  const gone = answer.ok ? !isStudio(await answer.text()) : [404, 410].includes(answer.status);
  if (!gone) return;
  await self.registration.unregister();
  await Promise.all([CURRENT, PREVIOUS].map((name) => caches.delete(name)));
}
