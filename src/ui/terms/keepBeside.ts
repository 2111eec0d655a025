import { autoUpdate, computePosition, flip, hide, inline, offset, shift } from '@floating-ui/react';

const GAP = 6;
const padding = 8;

/**
 * Holds a tooltip above its word, or below, and within the viewport. It hides while the word is
 * scrolled away. Returns how to stop.
 */
export const keepBeside = (anchor: HTMLElement, tooltip: HTMLElement) =>
  autoUpdate(anchor, tooltip, async () => {
    const { x, y, middlewareData } = await computePosition(anchor, tooltip, {
      strategy: 'fixed',
      placement: 'top',
      middleware: [
        offset(GAP),
        inline(),
        flip({ padding }),
        shift({ padding, crossAxis: true }),
        hide(),
      ],
    });
    Object.assign(tooltip.style, {
      margin: '0',
      inset: `${y}px auto auto ${x}px`,
      visibility: middlewareData.hide?.referenceHidden ? 'hidden' : '',
    });
  });
