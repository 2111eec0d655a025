/** The studio loads most of its code on demand, and by then the server may no longer have it. */
import { messageOf } from '../../core/errors.ts';
import { askServer, type Served } from './served.ts';

/** No browser has a class for it, and none would survive the way out of a worker. */
const SIGNS = [
  /dynamically imported module/, // Chromium and Firefox
  /Importing a module script failed/, // Safari
  /Unable to preload CSS/, // Vite
  /its script did not load/, // a worker, or a solver's thread
  /cannot be read, because .* did not load:/, // the WebAssembly of a reader
];

export const isMissingCode = (error: unknown) => SIGNS.some((sign) => sign.test(messageOf(error)));

export const MISSING_CODE = 'A part of the studio did not load.';

const ADVICE: Record<Served['kind'], string> = {
  same: 'Reload to fetch it again.',
  'another release': 'A new version has replaced this one. Reload to get it.',
  nothing: 'Its server does not answer. Go online or start the server, then reload.',
  'another app': 'Another app is now served at this address. Serve the studio again, then reload.',
};

export const KEPT = 'Your experiment stays in the address.';

/** What happened, and what to do. */
export const explainMissingCode = async () =>
  `${MISSING_CODE} ${ADVICE[(await askServer()).kind]} ${KEPT}`;

/** Only ever the user's choice: nothing in the studio reloads by itself. */
export const RELOAD = { label: 'Reload', run: () => location.reload() };
