import { X } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import { Notices } from '../shell/Notices.tsx';
import { IconButton } from './IconButton.tsx';

interface Props {
  title: string;
  className: string;
  onClose(): void;
  children: ReactNode;
}

const show = (dialog: HTMLDialogElement | null) =>
  void (dialog?.open === false && dialog.showModal());

/** Open for as long as it is rendered. */
export function Dialog({ title, className, onClose, children }: Props) {
  const id = useId();
  return (
    <dialog ref={show} className={`card ${className}`} aria-labelledby={id} onClose={onClose}>
      <div className="row dialog-head">
        <h2 id={id} className="grow">
          {title}
        </h2>
        <IconButton
          icon={X}
          label="Close"
          onClick={(event) => event.currentTarget.closest('dialog')?.close()}
        />
      </div>
      {children}
      {/* A modal dialog covers the page's own notices. */}
      <Notices />
    </dialog>
  );
}
