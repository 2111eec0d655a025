/** Keeps the experiment in the address bar, so that links, reload and the back button keep the work. */
import { create } from 'zustand';
import { experimentFromLink, experimentToLink } from '../experiment/link.ts';
import { PRESETS } from '../experiment/presets.ts';
import { setExperiment, useExperiment } from './experiment.ts';
import { complain, dismiss } from './notices.ts';

const PAGES = ['studio', 'learn', 'volume', 'paper'] as const;
export type Page = (typeof PAGES)[number];

/** Changes closer together than this, as in one drag, are one step of the history. */
const GESTURE_MS = 700;
/** Browsers limit how often a page may rewrite its address. */
const REWRITE_MS = 350;

export const usePage = create<{ page: Page }>(() => ({ page: 'studio' }));

let reading = false;
let lastChange = -Infinity;
let timer: ReturnType<typeof setTimeout> | undefined;

export function addressOf(page: Page): string {
  const url = new URL(location.href);
  url.search = page === 'studio' ? '' : `page=${page}`;
  url.hash = experimentToLink(useExperiment.getState());
  return url.href;
}

export function goTo(page: Page): void {
  if (page === usePage.getState().page) return;
  usePage.setState({ page });
  history.pushState(null, '', addressOf(page));
}

export function followAddress(): void {
  read();
  addEventListener('popstate', read);
  useExperiment.subscribe(write);
}

function read(): void {
  clearTimeout(timer);
  timer = undefined;
  lastChange = -Infinity;
  const named = new URLSearchParams(location.search).get('page');
  usePage.setState({ page: PAGES.find((page) => page === named) ?? 'studio' });
  reading = true;
  try {
    setExperiment(
      location.hash.length > 1 ? experimentFromLink(location.hash) : PRESETS[0].experiment,
    );
    dismiss('link');
  } catch (error) {
    complain('link', error);
  }
  reading = false;
}

function write(): void {
  const address = () => addressOf(usePage.getState().page);
  if (reading || address() === location.href) return;
  if (performance.now() - lastChange > GESTURE_MS) {
    history.pushState(null, '', address());
  } else {
    timer ??= setTimeout(() => {
      timer = undefined;
      history.replaceState(null, '', address());
    }, REWRITE_MS);
  }
  lastChange = performance.now();
}
