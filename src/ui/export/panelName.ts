import { SIDE_NAMES } from '../../state/experiment.ts';
import type { Experiment } from '../../experiment/experiment.ts';
import { capitalised } from '../../experiment/names.ts';
import type { Panel } from '../panels/panels.ts';

/** A single run is not the left of anything. */
export const panelName = ({ title }: Panel, { single }: Experiment) =>
  single ? capitalised(title.replace(`${SIDE_NAMES[0]} `, '')) : title;
