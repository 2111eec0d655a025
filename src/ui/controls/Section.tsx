import { useState, type ReactNode } from 'react';

interface Props {
  title: string;
  /** What is set inside, where that must show while it is folded. */
  note?: string;
  children: ReactNode;
}

/** Settings that most users can leave alone. They are rendered only while open. */
export function Section({ title, note, children }: Props) {
  const [open, setOpen] = useState(false);
  return (
    <details className="section" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {title} {note && <span className="unit">{note}</span>}
      </summary>
      {open && <div className="stack">{children}</div>}
    </details>
  );
}
