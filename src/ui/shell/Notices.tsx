import { X } from 'lucide-react';
import { dismiss, useNotices } from '../../state/notices.ts';
import { IconButton } from '../controls/IconButton.tsx';

export function Notices() {
  const notices = useNotices((state) => state.notices);
  return (
    <div className="notices">
      {notices.map(({ topic, kind, text, action }) => (
        <div
          key={topic}
          className={`notice card row ${kind}`}
          role={kind === 'error' ? 'alert' : 'status'}
        >
          <p className="grow">{text}</p>
          {action && (
            <button
              type="button"
              onClick={() => {
                dismiss(topic);
                action.run();
              }}
            >
              {action.label}
            </button>
          )}
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(topic)} />
        </div>
      ))}
    </div>
  );
}
