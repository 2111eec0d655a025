import type { Experiment } from '../../experiment/experiment.ts';
import { TABS, type Tab } from '../../state/view.ts';

interface TabRow {
  name: string;
  hint: string;
  /** It takes room from the small pictures. */
  tall?: boolean;
  /** Absent: always. */
  applies?(experiment: Experiment): boolean;
}

const comparing = ({ single }: Experiment) => !single;

export const TAB_ROWS: Record<Tab, TabRow> = {
  curves: { name: 'Curves', hint: 'Error and objective as the runs go' },
  convergence: {
    name: 'Convergence',
    hint: 'The duality gap and the fixed-point residual',
    applies: comparing,
  },
  verdict: {
    name: 'Verdict',
    hint: 'Is the backprojector safe, and why',
    tall: true,
    applies: comparing,
  },
  histogram: {
    name: 'Histogram',
    hint: 'The window, the colour map, and the values in a region',
    tall: true,
  },
  centre: {
    name: 'Centre',
    hint: 'The slice at several trial centres of rotation',
    tall: true,
    applies: ({ source }) => source.kind === 'measured' && !source.matrices,
  },
  profile: { name: 'Profile', hint: 'Values along a line that you drag on an image' },
  pixel: {
    name: 'Pixel',
    hint: 'How a backprojector differs from the adjoint at the pixel you click',
    applies: comparing,
  },
  sweep: { name: 'Sweep', hint: 'Try a range of λ, views, noise or bin size', tall: true },
  map: { name: 'Map', hint: 'Bias and stability over λ and views', tall: true, applies: comparing },
};

export const tabsFor = (experiment: Experiment) =>
  TABS.filter((tab) => TAB_ROWS[tab].applies?.(experiment) ?? true);
