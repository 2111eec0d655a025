import './terms.css';
import { useEffect, useId, useRef, type ReactNode } from 'react';
import { create } from 'zustand';
import { GLOSSARY, type TermId } from './glossary.ts';
import { Tooltip } from './Tooltip.tsx';

/** Long enough that a passing pointer opens nothing, and that one can cross over to the tooltip. */
const HOVER_MS = 200;

/** The one word of the page whose tooltip is open. */
const useOpen = create<{ key?: string; word?: HTMLElement }>(() => ({}));

/**
 * A word that explains itself on hover, focus or touch. It takes focus, so it may stand in a label
 * or a heading, but not in a button.
 */
export function Term({ id, children }: { id: TermId; children: ReactNode }) {
  const key = useId();
  const word = useOpen((open) => (open.key === key ? open.word : undefined));
  const timer = useRef(0);
  const touched = useRef(false);
  useEffect(() => () => clearTimeout(timer.current), []);
  const [name, explanation] = GLOSSARY[id];

  function open(element: HTMLElement): void {
    clearTimeout(timer.current);
    useOpen.setState({ key, word: element });
  }
  function close(): void {
    clearTimeout(timer.current);
    if (useOpen.getState().key === key) useOpen.setState({ key: undefined, word: undefined });
  }
  function soon(act: () => void): void {
    clearTimeout(timer.current);
    timer.current = window.setTimeout(act, HOVER_MS);
  }
  return (
    // oxlint-disable-next-line jsx-a11y/click-events-have-key-events, jsx-a11y/no-static-element-interactions -- focus is the keyboard's way in
    <span
      className="term"
      data-term={id}
      // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- as above
      tabIndex={0}
      // Always there, since a screen reader speaks before the tooltip is drawn.
      aria-description={explanation}
      // An empty title keeps an ancestor's from showing as a second tooltip.
      title=""
      onFocus={({ currentTarget }) => open(currentTarget)}
      onBlur={close}
      // To React the tooltip is inside the word, so these keep it open under the pointer too.
      onPointerEnter={({ currentTarget, pointerType }) => {
        touched.current = pointerType === 'touch';
        if (!touched.current) soon(() => open(currentTarget));
      }}
      onPointerLeave={({ currentTarget }) => {
        if (!touched.current && !currentTarget.matches(':focus-visible')) soon(close);
      }}
      onClick={(event) => {
        if (!touched.current) return;
        // A finger cannot hover, so its tap explains, and does not work a label's control.
        event.preventDefault();
        open(event.currentTarget);
      }}
    >
      {children}
      {word && (
        <Tooltip anchor={word} onClose={close}>
          <b>{name}</b> {explanation}
        </Tooltip>
      )}
    </span>
  );
}
