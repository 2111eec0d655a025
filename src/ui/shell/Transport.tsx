import { Pause, Play, RotateCcw, StepForward } from 'lucide-react';
import { useEffect } from 'react';
import { useResults } from '../../state/results.ts';
import { isRunning, reset, step, togglePlay } from '../../state/studio.ts';
import { IconButton } from '../controls/IconButton.tsx';

const SHORTCUTS = new Map([
  ['p', togglePlay],
  ['s', step],
  ['r', reset],
]);

function onKeyDown(event: KeyboardEvent): void {
  const typing =
    event.target instanceof Element && event.target.closest('input[type=text], select, dialog');
  if (!typing && !event.ctrlKey && !event.metaKey && !event.altKey) SHORTCUTS.get(event.key)?.();
}

export function Transport() {
  const running = useResults(isRunning);
  useEffect(() => {
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
  return (
    <div className="row transport">
      <IconButton
        worded
        className="primary"
        icon={running ? Pause : Play}
        label={running ? 'Pause' : 'Play'}
        hint="Pause or go on; runs that have ended start again (P)"
        onClick={togglePlay}
      />
      <IconButton
        worded
        icon={StepForward}
        label="Step"
        hint="One iteration on both sides (S)"
        onClick={step}
      />
      <IconButton
        worded
        icon={RotateCcw}
        label="Reset"
        hint="Back to iteration 0, with the same settings (R)"
        onClick={reset}
      />
    </div>
  );
}
