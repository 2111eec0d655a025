/** What the files hold, as far as the stages get before one of them fails. */
import { InputError } from '../core/errors.ts';
import type { ByteSource, Dataset } from '../io/dataFile.ts';
import { roleByName } from './files/names.ts';
import { orient } from './files/orientation.ts';
import { pickDataset } from './files/pickDataset.ts';
import { isArray, isVector, withoutColour } from './files/shapes.ts';
import { loadSlice, pickSlice } from './loadSlice.ts';
import type { ScanOptions } from './options.ts';
import { linkedFiles } from './outline.ts';
import { spread, type Plane } from './prepare/plane.ts';
import type { DatasetSummary, ScanDescription } from './reader.ts';
import { findBeam, missingDistances } from './scanBeam.ts';
import type { Stages } from './stages.ts';
import { ranked } from './warnings.ts';

const PREVIEW_SIDE = 1024;

export async function describe(
  sources: readonly ByteSource[],
  stages: Stages,
  options: ScanOptions,
): Promise<ScanDescription> {
  const found: ScanDescription = {
    files: [],
    datasets: [],
    findings: {},
    missing: [],
    warnings: [],
    fixes: [],
    linked: [],
  };
  async function attempt<T>(stage: () => Promise<T>): Promise<T | undefined> {
    try {
      return await stage();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      found.problem ??= error.message;
      return undefined;
    }
  }

  const inputs = await attempt(() => stages.inputs(options));
  found.files = sources.map((source) => ({
    name: source.name,
    size: source.size,
    role: inputs?.roles.get(source) ?? roleByName(source),
  }));
  if (!inputs) return found;
  found.format = inputs.file.format;
  found.datasets = inputs.file.datasets.map(summarise);
  found.findings.file = inputs.finding;
  Object.assign(found, ranked(inputs.warnings, options));
  found.linked = linkedFiles(inputs);

  const settled = await attempt(() => stages.settled(options));
  if (!settled) {
    // The array can still be shown, which is what helps to mend the angles or the layout.
    await attempt(async () => {
      const [data, dataset] = pickDataset(inputs.file, options);
      found.findings.dataset = dataset;
      const {
        cube,
        layout,
        stack: order,
      } = await orient(withoutColour(data), options, { counts: [] });
      const slice = pickSlice([0, cube.slices], options.slice);
      Object.assign(found.findings, { layout, stack: order, slice });
      Object.assign(found, { slices: cube.slices, views: cube.views, columns: cube.columns });
      found.preview = thin({ ...cube, values: await cube.read(slice.value) });
    });
    return found;
  }

  const { stack, reading } = settled;
  const { area, findings, warnings } = stack.plan;
  const beam = findBeam(stack.plan, settled.options);
  Object.assign(found, { slices: area.slices, views: stack.order.length, columns: area.columns });
  found.missing = missingDistances(beam);
  if (findings.angles.origin === 'assumed') found.missing.unshift('angles');
  if (beam.beam.value !== 'parallel' && beam.binSize.origin === 'assumed' && !reading.taken.beam)
    found.missing.push('binSize');
  const loaded = await attempt(() => loadSlice(stack, settled.options, reading));
  found.findings = loaded?.findings ?? structuredClone({ ...findings, ...beam });
  ({ warnings: found.warnings, fixes: found.fixes } =
    loaded ?? ranked([...reading.warnings, ...warnings], options));
  found.negative = loaded?.negative;
  await attempt(async () => {
    found.findings.slice = pickSlice(area.kept.rows, options.slice, stack.plan.planeSlice);
    found.preview = thin(
      (await stack.measured(found.findings.slice.value - area.kept.rows[0])).raw,
    );
    found.findings.values ??= (await stack.kind(settled.options.values)).finding;
  });
  return found;
}

function summarise(dataset: Dataset): DatasetSummary {
  const { name, shape, dtype } = dataset;
  return {
    name,
    shape,
    dtype,
    use: isArray(dataset) ? 'scan' : isVector(dataset) ? 'angles' : 'other',
  };
}

function thin({ values, views, columns }: Plane): ScanDescription['preview'] {
  const [rows, kept] = [views, columns].map((count) => spread(count, PREVIEW_SIDE));
  const thinned = new Float32Array(rows.length * kept.length);
  rows.forEach((row, i) => {
    for (let j = 0; j < kept.length; j++)
      thinned[i * kept.length + j] = values[row * columns + kept[j]];
  });
  return { width: kept.length, height: rows.length, values: thinned };
}
