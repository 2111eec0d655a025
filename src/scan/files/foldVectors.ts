import { InputError, quote } from '../../core/errors.ts';
import { dataShapeOf, type AnyGeometry } from '../../core/volume/geometry.ts';
import type { ByteSource, DataFile, Dataset } from '../../io/dataFile.ts';
import { createDataset, gather, shapeOfBox, stridesOf } from '../../io/dataset.ts';
import { countOf } from '../../io/sizes.ts';
import type { Opener } from './roles.ts';
import { isVector, largest, sizeOf } from './shapes.ts';

/** Data are often kept as one long vector b = Ax. A list with a value for each ray gets the data's shape. */
export function foldVectors(file: DataFile, geometry: AnyGeometry): DataFile {
  const { bins, anglesDeg } = geometry;
  if (bins === 1 || anglesDeg.length === 1) return file;
  const shape = dataShapeOf(geometry);
  function folded(dataset: Dataset): Dataset {
    if (!isVector(dataset) || dataset.colour || sizeOf(dataset) !== countOf(shape)) return dataset;
    return createDataset({ ...dataset, shape, chunks: shape }, async (box) => {
      const all = await dataset.read();
      return gather(all, box, stridesOf(shape), all.slice(0, countOf(shapeOfBox(box))));
    });
  }
  return { ...file, datasets: file.datasets.map(folded) };
}

/** Where no file holds an array, the longest list was meant as the data. Says why it is none. */
export async function refuseUnfolded(sources: ByteSource[], geometry: AnyGeometry, open: Opener) {
  const [source] = sources.toSorted((a, b) => b.size - a.size);
  const list = source && largest((await open(source)).datasets.filter(isVector));
  const shape = dataShapeOf(geometry);
  const rays = countOf(shape);
  const rows = shape.length > 2 ? `${shape[1]} rows × ` : '';
  if (!list || sizeOf(list) === rays) return;
  throw new InputError(
    `${quote(source.name)} holds a list of ${sizeOf(list)} values, but the geometry has ${rays} rays: ${geometry.anglesDeg.length} views × ${rows}${geometry.bins} bins. Give a value for each ray, or correct the geometry.`,
  );
}
