/** An Eiger detector's master file links to its frames in parts: data_000001, data_000002, … */
import { quote } from '../../core/errors.ts';
import type { Dataset } from '../dataFile.ts';
import { createDataset, shapeOfBox, type Contents } from '../dataset.ts';
import { vectorFor, type Dtype } from '../numbers.ts';
import { countOf } from '../sizes.ts';
import { markUnreachable, UNREACHABLE } from './unreachable.ts';

/** Lists the parts in a group as one stack too, under the name `data`. */
export function joinFrames(contents: Contents, group: string, keys: readonly string[]): void {
  const paths = keys
    .filter((key) => /^data_\d{6}$/.test(key))
    .map((key) => `${group}/${key}`)
    .toSorted();
  if (paths.length === 0 || keys.includes('data') || !/\/(entry|data)$/.test(group)) return;
  const name = `${group}/data`;
  const lost = paths.find((path) => path + UNREACHABLE in contents.text);
  if (lost) {
    const reason = `has the part ${quote(lost)}, which ${contents.text[lost + UNREACHABLE]}`;
    return markUnreachable(contents, name, reason);
  }
  const byName = new Map(contents.datasets.map((dataset) => [dataset.name, dataset]));
  const parts = paths.flatMap((path) => byName.get(path) ?? []);
  const kindOf = ({ shape, dtype }: Dataset) => `${dtype} ${shape.slice(1)}`;
  if (
    parts.length < paths.length ||
    parts[0].shape.length !== 3 ||
    parts.some((part) => kindOf(part) !== kindOf(parts[0]))
  )
    return;

  const [{ dtype, shape, chunks }] = parts;
  const frames = parts.reduce((sum, part) => sum + part.shape[0], 0);
  const about = { name, dtype, shape: [frames, ...shape.slice(1)], ...(chunks && { chunks }) };
  contents.datasets.push(
    createDataset(about, async ([[start, end], ...frame]) => {
      const length = countOf(shapeOfBox(frame));
      const values = vectorFor(dtype as Dtype, (end - start) * length);
      let first = 0;
      for (const part of parts) {
        const [from, to] = [Math.max(start, first), Math.min(end, first + part.shape[0])];
        if (from < to)
          values.set(
            await part.read([[from - first, to - first], ...frame]),
            (from - start) * length,
          );
        first += part.shape[0];
      }
      return values;
    }),
  );
}
