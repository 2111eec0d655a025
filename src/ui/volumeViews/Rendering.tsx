import { useEffect, useEffectEvent, useId, useRef, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { startPainter, type Painter } from './painter.ts';
import type { ShownVolume } from './planes.ts';
import type { Showing } from './PlaneView.tsx';
import type { Look } from './renderer.ts';
import { KEYS, useCameraGestures, type Camera } from './useCameraGestures.ts';

interface Props extends Showing {
  volume: ShownVolume;
  look: Look;
  aim(change: (camera: Camera) => Camera): void;
}

export function Rendering({ volume, look, aim, ...showing }: Props) {
  const keysId = useId();
  const surface = useRef<HTMLButtonElement>(null);
  const painter = useRef<Painter>(undefined);
  const [busy, setBusy] = useState(true);
  const [fault, setFault] = useState<string>();
  const gestures = useCameraGestures(aim);

  useEffect(() => {
    painter.current = startPainter(surface.current!, setBusy, (error) =>
      setFault(messageOf(error)),
    );
    return painter.current.stop;
  }, []);
  // The callers' objects are new each time, and the values change in place.
  const { label, values, shape, spacing } = volume;
  const [lookText, volumeText] = [look, [shape, spacing, showing]].map((part) =>
    JSON.stringify(part),
  );
  const sendLook = useEffectEvent(() => painter.current?.setLook(look));
  const sendVolume = useEffectEvent(() => painter.current?.setVolume(volume, showing));
  useEffect(() => sendLook(), [lookText]);
  useEffect(() => sendVolume(), [values, volumeText]);

  return (
    <>
      <button
        type="button"
        ref={surface}
        className="rendering"
        hidden={fault !== undefined}
        aria-label={label ? `3-D rendering: ${label}` : '3-D rendering'}
        aria-describedby={keysId}
        aria-busy={busy}
        {...gestures}
      />
      <span id={keysId} hidden>
        {KEYS}
      </span>
      {fault ? <p role="alert">{fault}</p> : busy && <span className="tag busy">Rendering…</span>}
    </>
  );
}
