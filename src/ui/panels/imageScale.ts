/** The window and the colours that the phantom, the FBP and both reconstructions share. */
import { useShallow } from 'zustand/react/shallow';
import type { DisplayWindow } from '../../core/picture.ts';
import type { Acquisition } from '../../live/acquisition.ts';
import { widened } from '../../live/reach.ts';
import { useResults, type RunResult } from '../../state/results.ts';
import { useView } from '../../state/view.ts';

export type Runs = readonly (RunResult | undefined)[];

export const NO_WINDOW: DisplayWindow = [0, 1];

/** Only the runs on this scan count. */
export function automaticImageWindow(scan: Acquisition, runs: Runs): DisplayWindow {
  const reaches = runs.flatMap((run) =>
    run?.acquisition === scan && run.reach ? [run.reach] : [],
  );
  return widened(scan.imageWindow, reaches);
}

/** Of the scan that a side's picture is of, or else of the newest. */
export function useAutomaticWindow(side?: 0 | 1): DisplayWindow {
  return useResults(
    useShallow(({ acquisition, runs, glimpse }) => {
      const scan = (side === undefined ? undefined : runs[side]?.acquisition) ?? acquisition;
      return scan ? automaticImageWindow(scan, runs) : (glimpse?.window ?? NO_WINDOW);
    }),
  );
}

/** What `ColourBar`, `WindowEditor` and `Raster` need to match the large pictures. */
export function useImageScale() {
  const automatic = useAutomaticWindow(0);
  const window = useView((state) => state.windows.image) ?? automatic;
  const colours = useView((state) => state.colourMap);
  return { scale: 'image', window, colours } as const;
}
