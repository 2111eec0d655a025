/** All that the Histogram tab counts, from one set of pictures. */
import type { DisplayWindow, Picture } from '../../core/picture.ts';
import type { View } from '../../state/view.ts';
import type { Part } from '../../state/viewport.ts';
import { pixelsIn } from '../panels/drawing.ts';
import { axisOf, type Axis } from './axis.ts';
import { countsOf, statisticsOf, type Pause, type Statistics } from './measure.ts';

export interface Subject {
  name: string;
  /** Gives it a side's colour. */
  className?: string;
  picture: Picture;
  /** Whether it is drawn in the histogram. */
  plotted: boolean;
}

export interface Survey {
  axis: Axis;
  part: Part;
  rows: (Omit<Subject, 'picture'> & Statistics & { counts?: Uint32Array })[];
}

/** An FBP is the same from frame to frame, and a whole picture from region to region. */
const ofWhole = new WeakMap<Float32Array, Statistics>();

async function wholeStatistics(picture: Picture, pause: Pause): Promise<Statistics> {
  const found =
    ofWhole.get(picture.values) ??
    (await statisticsOf(picture, pixelsIn(undefined, picture), pause));
  ofWhole.set(picture.values, found);
  return found;
}

/** The axis is that of the whole pictures, so that it stands still while a region is drawn. */
export async function surveyOf(
  subjects: readonly Subject[],
  region: View['region'],
  automatic: DisplayWindow,
  pause: Pause,
): Promise<Survey> {
  const ends = [];
  for (const { picture } of subjects.filter(({ plotted }) => plotted)) {
    const { count, min, max } = await wholeStatistics(picture, pause);
    if (count > 0) ends.push(min, max);
  }
  const axis = axisOf(automatic, Math.min(...ends), Math.max(...ends));
  const part = pixelsIn(region, subjects[0].picture);
  const rows = [];
  for (const { picture, ...subject } of subjects) {
    const statistics = await (region
      ? statisticsOf(picture, part, pause)
      : wholeStatistics(picture, pause));
    const counts = subject.plotted ? await countsOf(picture, part, pause, axis) : undefined;
    rows.push({ ...subject, ...statistics, counts });
  }
  return { axis, part, rows };
}
