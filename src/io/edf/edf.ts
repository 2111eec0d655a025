/** The ESRF Data Format: one or more frames, each after a header of its own. */
import { groupBy } from '../../core/groupBy.ts';
import type { ByteSource, Dataset } from '../dataFile.ts';
import { emptyContents, type Contents } from '../dataset.ts';
import { framedDataset } from '../frames.ts';
import { readRaw } from '../rawArray.ts';
import { damaged } from '../refusal.ts';
import { entryCounter } from '../sizes.ts';
import { isStatedSpacing, statedAngles, statedPixelSize } from '../stated.ts';
import { describeFrame, type Frame } from './frame.ts';
import { readHeader, type Fields } from './header.ts';

/** What ESRF's tomography beamlines call the motor that turns the sample. */
const ROTATION_MOTORS = ['srot', 'somega'];
/** Fewer bytes than a header's block after the last frame are padding. */
const MAX_PADDING = 511;

export async function readEdf(source: ByteSource): Promise<Contents> {
  const contents = emptyContents('EDF');
  const { datasets, warnings } = contents;
  const frames = await listFrames(source, warnings);
  const stacks = groupBy(frames, (frame) => [frame.layout.dtype, ...frame.layout.shape].join());
  datasets.push(...[...stacks.values()].map(stackDataset));
  if (stacks.size > 1) {
    warnings.push(`The frames differ in size or type, and form ${stacks.size} datasets.`);
  } else datasets.push(...statedAngles(frames.map(({ fields }) => angleOf(fields))));

  const { fields } = frames[0];
  const metres = Number(fields.get('psize_1')?.replace(/\s*m$/, ''));
  if (isStatedSpacing(metres)) datasets.push(...statedPixelSize(metres, 'm'));
  if (!fields.has('byteorder')) {
    warnings.push('The EDF header gives no byte order; the low byte is taken to come first.');
  }
  if (Number(fields.get('datavalueoffset'))) {
    warnings.push("The stored values are used; the EDF header's DataValueOffset is not added.");
  }
  return { ...contents, linked: frames.flatMap(({ linked }) => linked ?? []) };
}

async function listFrames(source: ByteSource, warnings: string[]): Promise<Frame[]> {
  const frames: Frame[] = [];
  const countFrame = entryCounter();
  let defaults: [string, string][] = [];
  for (let at = 0; at < source.size; countFrame()) {
    const header = await readHeader(source, at);
    if (!header) {
      const rest = source.size - at;
      if (rest > MAX_PADDING) warnings.push(`${rest} bytes after the last frame were passed over.`);
      break;
    }
    const { fields, start } = header;
    // A file may open with a general header, which has no values and holds what all frames share.
    if (at === 0 && fields.has('edf_dataformatversion') && !fields.has('edf_datablockid')) {
      defaults = [...fields].filter(([key]) => !/^(edf_|size$)/.test(key));
      at = start;
    } else {
      frames.push(await describeFrame(source, new Map([...defaults, ...fields]), start));
      at = frames.at(-1)!.end;
    }
  }
  if (frames.length === 0) throw damaged('it has no frames');
  return frames;
}

function stackDataset(frames: Frame[], index: number): Dataset {
  const { shape, dtype } = frames[0].layout;
  const about = {
    name: index > 0 ? `image${index + 1}` : 'image',
    shape: frames.length > 1 ? [frames.length, ...shape] : shape,
    dtype,
    ...(frames[0].compressed && { chunks: frames.length > 1 ? [1, ...shape] : shape }),
  };
  return framedDataset(about, shape.length, (frame, region) =>
    readRaw(frames[frame].data, frames[frame].layout, region),
  );
}

/** NaN if the header lists no such motor. */
function angleOf(fields: Fields): number {
  const [names, positions] = ['motor_mne', 'motor_pos'].map(
    (key) => fields.get(key)?.split(/\s+/) ?? [],
  );
  const motor = ROTATION_MOTORS.find((name) => names.includes(name));
  return motor ? Number(positions[names.indexOf(motor)]) : NaN;
}
