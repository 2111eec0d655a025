import './recovery.css';
import { messageOf } from '../../core/errors.ts';

export interface FailureProps {
  /** What failed, as a sentence would name it: "the import screen". */
  name: string;
  /** Puts the message where the part would be, as in a grid. */
  className?: string;
  /** For a dialog or a menu, which has no place in the page. */
  floating?: boolean;
  error: unknown;
  retry(): void;
}

export function Failure({ name, className = '', floating, error, retry }: FailureProps) {
  return (
    <div role="alert" className={`failure card ${floating ? 'floating' : ''} ${className}`}>
      <h2>Could not show {name}</h2>
      <p>{messageOf(error)}</p>
      <div className="row">
        <button type="button" className="primary" onClick={() => location.reload()}>
          Reload
        </button>
        <button type="button" onClick={retry}>
          Try again
        </button>
      </div>
    </div>
  );
}
