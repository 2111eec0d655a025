import { InputError, quote } from '../../core/errors.ts';
import { sinogramLength, type Geometry } from '../../core/geometry.ts';
import type { ByteSource, DataFile, Dataset } from '../../io/dataFile.ts';
import { createDataset } from '../../io/dataset.ts';
import type { Opener } from './roles.ts';
import { isVector, largest, sizeOf } from './shapes.ts';

/** Data are often kept as one long vector b = Ax. A list with a value for each ray becomes views × bins. */
export function foldVectors(file: DataFile, geometry: Geometry): DataFile {
  const { bins, anglesDeg } = geometry;
  if (bins === 1 || anglesDeg.length === 1) return file;
  function folded(dataset: Dataset): Dataset {
    if (!isVector(dataset) || dataset.colour || sizeOf(dataset) !== sinogramLength(geometry))
      return dataset;
    const about = { ...dataset, shape: [anglesDeg.length, bins] };
    return createDataset(about, async ([[top, bottom], [left, right]]) => {
      const all = await dataset.read();
      return all
        .subarray(top * bins, bottom * bins)
        .filter((_, i) => i % bins >= left && i % bins < right);
    });
  }
  return { ...file, datasets: file.datasets.map(folded) };
}

/** Where no file holds an array, the longest list was meant as the data. Says why it is none. */
export async function refuseUnfolded(sources: ByteSource[], geometry: Geometry, open: Opener) {
  const [source] = sources.toSorted((a, b) => b.size - a.size);
  const list = source && largest((await open(source)).datasets.filter(isVector));
  const rays = sinogramLength(geometry);
  if (!list || sizeOf(list) === rays) return;
  throw new InputError(
    `${quote(source.name)} holds a list of ${sizeOf(list)} values, but the geometry has ${rays} rays: ${geometry.anglesDeg.length} views × ${geometry.bins} bins. Give a value for each ray, or correct the geometry.`,
  );
}
