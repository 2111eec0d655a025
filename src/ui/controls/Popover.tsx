import { useId, useRef, useState, type ReactNode } from 'react';
import { IconButton, type IconButtonProps } from './IconButton.tsx';

const WIDTH = 300;
const MARGIN = 8;

/** A button that opens a small panel beside it. The browser handles Escape, focus and clicks outside. */
export function Popover({ children, ...button }: IconButtonProps & { children: ReactNode }) {
  const id = useId();
  const anchor = useRef<HTMLButtonElement>(null);
  const [open, setOpen] = useState(false);

  function place({ style }: HTMLElement): void {
    const box = anchor.current?.getBoundingClientRect();
    if (!box) return;
    const below = box.bottom < 0.6 * innerHeight;
    style.width = `${WIDTH}px`;
    style.left = `${Math.max(MARGIN, Math.min(box.right, innerWidth - MARGIN) - WIDTH)}px`;
    style.top = below ? `${box.bottom + 4}px` : 'auto';
    style.bottom = below ? 'auto' : `${innerHeight - box.top + 4}px`;
    style.maxHeight = `${(below ? innerHeight - box.bottom : box.top) - 2 * MARGIN}px`;
  }
  return (
    <>
      <IconButton {...button} ref={anchor} popoverTarget={id} />
      <div
        id={id}
        popover="auto"
        className="popover card"
        onBeforeToggle={(event) => {
          place(event.currentTarget);
          setOpen(event.newState === 'open');
        }}
      >
        {open && children}
      </div>
    </>
  );
}

/** A choice in a popover, which it closes. */
export function Action({ label, hint, run }: { label: string; hint: string; run(): void }) {
  return (
    <button
      type="button"
      className="action"
      onClick={(event) => {
        event.currentTarget.closest<HTMLElement>('[popover]')?.hidePopover();
        run();
      }}
    >
      {label} <span className="hint">{hint}</span>
    </button>
  );
}
