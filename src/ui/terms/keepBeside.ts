import { autoUpdate, computePosition, flip, inline, offset, shift } from '@floating-ui/react';

const GAP = 6;
const padding = 8;

/** Holds a tooltip above its word, or below, and within the viewport. Returns how to stop. */
export const keepBeside = (anchor: HTMLElement, tooltip: HTMLElement) =>
  autoUpdate(anchor, tooltip, async () => {
    const { x, y } = await computePosition(anchor, tooltip, {
      strategy: 'fixed',
      placement: 'top',
      middleware: [offset(GAP), inline(), flip({ padding }), shift({ padding, crossAxis: true })],
    });
    Object.assign(tooltip.style, { margin: '0', inset: `${y}px auto auto ${x}px` });
  });
