import { isStudio } from './marker.ts';

/** The files that a page starts from. Their names hold a hash of all its code. */
const entriesOf = (page: Document) =>
  [...page.querySelectorAll('script[src^="./assets/"], link[href^="./assets/"]')].map(
    (tag) => tag.getAttribute('src') ?? tag.getAttribute('href'),
  );

export type Served =
  { kind: 'same' | 'nothing' | 'another app' } | { kind: 'another release'; id: string };

const PATIENCE_MS = 10_000;

/** What a reload would bring, held against what this tab runs. */
export async function askServer(): Promise<Served> {
  try {
    // The service worker leaves such a request alone.
    const answer = await fetch(location.pathname, {
      cache: 'no-store',
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    if (!answer.ok) return { kind: 'nothing' };
    const html = await answer.text();
    if (!isStudio(html)) return { kind: 'another app' };
    const served = entriesOf(new DOMParser().parseFromString(html, 'text/html'));
    const running = new Set(entriesOf(document));
    if (served.every((file) => running.has(file))) return { kind: 'same' };
    return { kind: 'another release', id: served.join() };
  } catch {
    return { kind: 'nothing' };
  }
}
