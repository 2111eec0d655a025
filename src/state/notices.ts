import { create } from 'zustand';
import { messageOf } from '../core/errors.ts';
import { explainMissingCode, isMissingCode, RELOAD } from './release/missingCode.ts';
import { Cancelled } from './workers/client.ts';

export interface Notice {
  /** A newer notice on the same topic replaces this one. */
  topic: string;
  kind: 'error' | 'info';
  text: string;
  action?: { label: string; run(): void };
}

const INFO_MS = 6000;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export function dismiss(topic: string): void {
  const { notices } = useNotices.getState();
  if (notices.some((notice) => notice.topic === topic)) {
    useNotices.setState({ notices: notices.filter((notice) => notice.topic !== topic) });
  }
}

function show(notice: Notice): void {
  dismiss(notice.topic);
  useNotices.setState(({ notices }) => ({ notices: [...notices, notice] }));
}

export function inform(topic: string, text: string, action?: Notice['action']): void {
  const notice: Notice = { topic, kind: 'info', text, action };
  show(notice);
  setTimeout(
    () => useNotices.getState().notices.includes(notice) && dismiss(topic),
    action ? 2 * INFO_MS : INFO_MS,
  );
}

/** Stays until it is taken up or dismissed. */
export function offer(topic: string, text: string, action: Notice['action']): void {
  show({ topic, kind: 'info', text, action });
}

/** One notice for all that fails for want of code, as it has one cause and one remedy. */
export async function complainOfMissingCode(): Promise<void> {
  const text = await explainMissingCode();
  dismiss('update');
  show({ topic: 'missing code', kind: 'error', text, action: RELOAD });
}

/** Stays until it is dismissed or its topic succeeds. */
export function complain(topic: string, error: unknown, action?: Notice['action']): void {
  if (isMissingCode(error)) void complainOfMissingCode();
  else if (!(error instanceof Cancelled))
    show({ topic, kind: 'error', text: messageOf(error), action });
}
