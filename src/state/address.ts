/**
 * Keeps the experiment and the view in the address bar, so that links, reload and the back button
 * keep the work. A change of the experiment is a step of the history, and mere looking is not.
 */
import { create } from 'zustand';
import { filesOf, type Experiment } from '../experiment/experiment.ts';
import { experimentFromLink, experimentToLink } from '../experiment/link.ts';
import { PRESETS } from '../experiment/presets.ts';
import { same, setExperiment, useExperiment } from './experiment.ts';
import { complain, dismiss } from './notices.ts';
import { showWhole, useView } from './view.ts';
import { hasView, viewFromLink, viewToLink } from './viewLink.ts';

const PAGES = ['studio', 'learn', 'volume', 'paper'] as const;
export type Page = (typeof PAGES)[number];

/** Changes closer together than this, as in one drag, are one step of the history. */
const GESTURE_MS = 700;
/** Browsers limit how often a page may rewrite its address. */
const REWRITE_MS = 350;
/** Marks the steps that the page has been at. If one of those has no view, it had the usual one. */
const VISITED = 'visited';

export const usePage = create<{ page: Page }>(() => ({ page: 'studio' }));

let reading = false;
let lastChange = -Infinity;
let timer: ReturnType<typeof setTimeout> | undefined;

export function addressOf(page: Page, experiment = useExperiment.getState()): string {
  const url = new URL(location.href);
  url.search = page === 'studio' ? '' : `page=${page}`;
  url.hash = [experimentToLink(experiment), viewToLink(useView.getState())]
    .filter(Boolean)
    .join('&');
  return url.href;
}

export function goTo(page: Page): void {
  if (page === usePage.getState().page) return;
  if (timer) rewrite();
  usePage.setState({ page });
  history.pushState(VISITED, '', addressOf(page));
}

export function followAddress(): void {
  read();
  addEventListener('popstate', read);
  useExperiment.subscribe(write);
  useView.subscribe((now, before) => {
    if (!reading && viewToLink(now) !== viewToLink(before)) rewriteSoon();
  });
}

function read(): void {
  clearTimeout(timer);
  timer = undefined;
  lastChange = -Infinity;
  const named = new URLSearchParams(location.search).get('page');
  usePage.setState({ page: PAGES.find((page) => page === named) ?? 'studio' });
  reading = true;
  try {
    const link = location.hash;
    setExperiment(link.length > 1 ? experimentFromLink(link) : PRESETS[0].experiment);
    if (history.state === VISITED || hasView(link)) useView.setState(viewFromLink(link));
    else if (viewToLink(useView.getState())) rewriteSoon();
    history.replaceState(VISITED, '', location.href);
    dismiss('link');
  } catch (error) {
    complain('link', error);
  }
  reading = false;
}

function write(now: Experiment, before: Experiment): void {
  const { page } = usePage.getState();
  const changed = !reading && !same(now, before);
  const isStep = changed && performance.now() - lastChange > GESTURE_MS;
  if (isStep && timer) rewrite(before);
  if (now.source !== before.source && !same(filesOf(now.source), filesOf(before.source)))
    lookAfresh();
  if (isStep) history.pushState(VISITED, '', addressOf(page));
  else if (changed) rewriteSoon();
  if (changed) lastChange = performance.now();
}

/** Windows and places that were chosen on one scan mean nothing on another. */
function lookAfresh(): void {
  useView.setState({ windows: {}, region: undefined });
  showWhole();
}

function rewrite(experiment?: Experiment): void {
  clearTimeout(timer);
  timer = undefined;
  history.replaceState(VISITED, '', addressOf(usePage.getState().page, experiment));
}

function rewriteSoon(): void {
  timer ??= setTimeout(() => rewrite(), REWRITE_MS);
}
