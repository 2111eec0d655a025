import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { createPortal } from 'react-dom';

interface Props {
  anchor: HTMLElement;
  onClose(): void;
  children: ReactNode;
}

/**
 * Shown in the browser's top layer, where nothing clips it. In the document it lies outside its
 * anchor, so that it joins no label's name, but in the same dialog, outside which all is inert.
 */
export function Tooltip({ anchor, onClose, children }: Props) {
  const ref = useRef<HTMLDivElement>(null);
  const close = useEffectEvent(onClose);
  useEffect(() => {
    const tooltip = ref.current!;
    const ended = new AbortController();
    const { signal } = ended;
    // Should the code that places it fail to load, the browser centres it.
    void import('./keepBeside.ts')
      .catch(() => undefined)
      .then((placing) => {
        if (signal.aborted) return;
        tooltip.showPopover();
        if (placing) signal.addEventListener('abort', placing.keepBeside(anchor, tooltip));
      });

    function onKey(event: KeyboardEvent): void {
      if (event.key !== 'Escape') return;
      // A dialog around the word stays open.
      event.preventDefault();
      event.stopPropagation();
      close();
    }
    function onPress({ target }: PointerEvent): void {
      if (![anchor, tooltip].some((part) => part.contains(target as Node))) close();
    }
    addEventListener('keydown', onKey, { signal, capture: true });
    addEventListener('pointerdown', onPress, { signal, capture: true });
    return () => ended.abort();
  }, [anchor]);

  return createPortal(
    <div ref={ref} role="tooltip" popover="manual" className="term-tooltip">
      {children}
    </div>,
    anchor.closest('dialog, [popover], main') ?? document.body,
  );
}
