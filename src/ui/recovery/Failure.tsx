import './recovery.css';
import { useEffect, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import {
  explainMissingCode,
  isMissingCode,
  KEPT,
  MISSING_CODE,
  RELOAD,
} from '../../state/release/missingCode.ts';

export interface FailureProps {
  /** What failed, as a sentence would name it: "the import screen". */
  name: string;
  /** Puts the message where the part would be, as in a grid. */
  className?: string;
  /** For a dialog or a menu, which has no place in the page. */
  floating?: boolean;
  /** Closes that dialog. */
  onClose?(): void;
  error: unknown;
  retry(): void;
}

export function Failure({ name, className = '', floating, onClose, error, retry }: FailureProps) {
  const missing = isMissingCode(error);
  const [explanation, setExplanation] = useState(MISSING_CODE);
  useEffect(() => {
    if (missing) void explainMissingCode().then(setExplanation);
  }, [missing]);
  return (
    <div role="alert" className={`failure card ${floating ? 'floating' : ''} ${className}`}>
      <h2>Could not show {name}</h2>
      <p>{missing ? explanation : messageOf(error)}</p>
      {!missing && <p className="muted">{KEPT}</p>}
      <div className="row">
        <button type="button" className="primary" onClick={RELOAD.run}>
          {RELOAD.label}
        </button>
        {/* A failed import stays failed for as long as the page lives. */}
        {!missing && (
          <button type="button" onClick={retry}>
            Try again
          </button>
        )}
        {onClose && (
          <button type="button" onClick={onClose}>
            Close
          </button>
        )}
      </div>
    </div>
  );
}
