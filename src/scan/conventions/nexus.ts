/** NeXus, above all its application definition NXtomo: the beam, the pixel and the axis. */
import { quote } from '../../core/errors.ts';
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { brief, finding } from '../findings.ts';
import type { Metadata } from '../metadata.ts';
import { note } from '../warnings.ts';
import { groupsOfClass } from './entries.ts';
import type { Frames } from './frames.ts';
import { readOrientation, readShifts, type Finder } from './nexusMotion.ts';
import {
  constantOf,
  fieldAt,
  fieldsOf,
  groupOf,
  lengthOf,
  millimetresOf,
  scaled,
} from './quantities.ts';

const CLASSES = { sample: /^NXsample$/, detector: /^NXdetector$/, source: /^NXsource$/ };

export async function nexusMetadata(
  file: DataFile,
  data: Dataset,
  frames: Frames,
): Promise<Metadata> {
  const fields = fieldsOf(file);
  const find: Finder = (part, leaf) => {
    const groups = groupsOfClass(file, CLASSES[part]);
    const own = fields.filter(
      ({ name }) => groups.includes(groupOf(name)) || groupOf(name).endsWith(`/${part}`),
    );
    return fieldAt(own, new RegExp(`/${leaf}$`), data);
  };
  const magnification = await constantOf(fieldAt(fields, /\/magnification$/, data));
  const { atSample, ...beam } = await readBeam(find, magnification, frames.columns);
  const { mirrored, upwards } = await readOrientation(find, file);
  const { shifts, warnings } = await readShifts(find, upwards, atSample, frames);

  const field = find('detector', 'x_rotation_axis_pixel_position');
  const stated = await constantOf(field);
  const last = frames.columns - 1;
  let centre: Metadata['centre'];
  // 0 and NaN are what writers put when they do not know.
  if (field && stated && stated > 0 && stated <= last) {
    const reason = `It is read from “${field.name}”${mirrored?.columns ? ', and mirrored' : ''}.`;
    centre = finding(mirrored?.columns ? last - stated : stated, 'file', reason);
  } else if (field && stated) {
    warnings.push(
      note(
        `The axis that ${quote(field.name)} states, ${brief(stated)}, is off the detector, and is not used.`,
      ),
    );
  }
  return { ...beam, centre, mirrored, shifts, warnings };
}

async function readBeam(find: Finder, stated: number | undefined, columns: number) {
  // The source lies upstream of the sample, so the standard gives it a negative distance.
  const [before, behind] = await Promise.all(
    [find('source', 'distance'), find('detector', 'distance')].map(async (field) =>
      field ? Math.abs((await constantOf(field)) ?? 0) * (millimetresOf(field) ?? 0) : 0,
    ),
  );
  const geometric = before && behind ? (before + behind) / before : 1;
  // A stated magnification is that of the lenses, unless it only repeats the distances.
  const optical = stated && stated > 0 && Math.abs(stated / geometric - 1) > 0.01 ? stated : 1;

  const pixel = async (axis: 'x' | 'y') =>
    (await lengthOf(find('sample', `${axis}_pixel_size`))) ??
    (await lengthOf(find('detector', `${axis}_magnified_pixel_size`))) ??
    scaled(
      await lengthOf(find('detector', `${axis}_pixel_size`)),
      1 / (optical * geometric),
      `over the magnification of ${brief(optical * geometric)}`,
    );
  const atSample = { columns: await pixel('x'), rows: await pixel('y') };

  // How many columns the rim of the field is displaced by, if the fan is taken for parallel.
  const error = geometric > 1 ? ((columns / 2) ** 2 * (atSample.columns?.value ?? 0)) / before : 0;
  if (error < 1) return { atSample, binSize: atSample.columns, rowSize: atSample.rows };
  const onDetector = 'and is enlarged to its image on the detector';
  return {
    atSample,
    binSize: scaled(atSample.columns, geometric, onDetector),
    rowSize: scaled(atSample.rows, geometric, onDetector),
    sourceOrigin: finding(before, 'file', 'It is the distance of the source, in mm.'),
    sourceDetector: finding(
      before + behind,
      'file',
      'It is the sum of the distances of the source and the detector, in mm.',
    ),
  };
}
