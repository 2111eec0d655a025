import { Hand } from 'lucide-react';
import { useView } from '../../state/view.ts';

/** Lies on a zoomed image while a drag there would draw. */
export function PanSwitch() {
  const panning = useView((state) => state.panning);
  return (
    <button
      type="button"
      className="pan-switch"
      title="A drag moves the image, and does not draw on it. So does a drag with Shift."
      aria-pressed={panning}
      onClick={() => useView.setState({ panning: !panning })}
    >
      <Hand size={13} aria-hidden /> Pan
    </button>
  );
}
