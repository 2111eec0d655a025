/** Keeps an offline copy of the studio, and offers each new release once. */
import { offer } from '../notices.ts';
import { KEPT, RELOAD } from './missingCode.ts';
import { askServer } from './served.ts';

const CHECK_MS = 30 * 60_000;

let offered: string | undefined;

async function offerUpdate(): Promise<void> {
  if (document.hidden) return;
  const served = await askServer();
  if (served.kind !== 'another release' || served.id === offered) return;
  offered = served.id;
  offer('update', `A new version of Adjoint Studio is ready. ${KEPT}`, RELOAD);
}

export function watchForUpdates(): void {
  document.addEventListener('visibilitychange', offerUpdate);
  addEventListener('focus', offerUpdate);
  // Another tab has met a new release.
  navigator.serviceWorker?.addEventListener('controllerchange', offerUpdate);
  setInterval(offerUpdate, CHECK_MS);
}

export async function keepOffline(): Promise<void> {
  try {
    const registration = await navigator.serviceWorker.register('./sw.js');
    if (registration.active) await registration.update();
  } catch {
    // Plain HTTP, a private window or no network. The studio works without.
  }
}
