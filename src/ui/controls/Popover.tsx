import { useId, useRef, useState, type ReactNode } from 'react';
import { IconButton, type IconButtonProps } from './IconButton.tsx';

const MARGIN = 8;

/** A button that opens a small panel beside it. The browser handles Escape, focus and clicks outside. */
export function Popover({
  children,
  width = 300,
  ...button
}: IconButtonProps & { children: ReactNode; width?: number }) {
  const id = useId();
  const anchor = useRef<HTMLButtonElement>(null);
  const [open, setOpen] = useState(false);

  function place({ style }: HTMLElement): void {
    const box = anchor.current?.getBoundingClientRect();
    if (!box) return;
    const below = box.bottom < 0.6 * innerHeight;
    const fitted = Math.min(width, innerWidth - 2 * MARGIN);
    style.width = `${fitted}px`;
    style.left = `${Math.max(MARGIN, Math.min(box.right, innerWidth - MARGIN) - fitted)}px`;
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

interface ActionProps {
  label: string;
  hint: string;
  /** It is the choice that holds now. */
  current?: boolean;
  run(): void;
}

/** A choice in a popover, which it closes. */
export function Action({ label, hint, current, run }: ActionProps) {
  return (
    <button
      type="button"
      className="action"
      aria-current={current || undefined}
      onClick={(event) => {
        event.currentTarget.closest<HTMLElement>('[popover]')?.hidePopover();
        run();
      }}
    >
      {label} <span className="hint">{hint}</span>
    </button>
  );
}
