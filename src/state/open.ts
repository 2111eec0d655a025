/** Decides what dropped or picked files are: an experiment, the files one is waiting for, or data. */
import { experimentFromJson, type Experiment } from '../experiment/experiment.ts';
import { blobSource } from '../io/source.ts';
import { decodeText } from '../io/text.ts';
import { goTo } from './address.ts';
import { setExperiment, useExperiment } from './experiment.ts';
import { addFiles, asAwaited, missingFiles } from './files.ts';
import { closeImport, importFiles, useImport } from './importer.ts';
import { addMatrixFiles, reopenMatrices, useMatrixImport } from './matrices.ts';
import { complain, dismiss, inform } from './notices.ts';
import { jobWorker } from './workers/spawn.ts';

const MAX_SETTINGS_BYTES = 2 ** 26;

export async function openFiles(files: File[]): Promise<void> {
  dismiss('open');
  if (files.length === 0) return;
  try {
    const matrices = await countMatrices(files);
    if (useMatrixImport.getState().files.length > 0) return addMatrixFiles(files);
    if (useImport.getState().files.length > 0) return openData(files, matrices);
    const awaited = asAwaited(useExperiment.getState().source, files);
    if (awaited) return addFiles(awaited);
    const saved = files.length === 1 ? files[0] : await experimentAmong(files);
    const experiment = saved && (await experimentIn(saved, matrices > 0));
    if (!experiment) return openData(files, matrices);
    const data = files.filter((file) => file !== saved);
    if (data.length > 0) addFiles(asAwaited(experiment.source, data) ?? data);
    setExperiment(experiment);
    goTo('studio');
    const asData = isJson(saved)
      ? undefined
      : { label: 'Open the picture instead', run: () => importFiles(files) };
    inform('open', `Restored the experiment in “${saved.name}”.`, asData);
  } catch (error) {
    complain('open', error);
  }
}

async function countMatrices(files: File[]): Promise<number> {
  const { matrixFormatOf } = await import('../io/sparse/detectMatrix.ts');
  // A file that cannot be read is reported by the screen that it goes to.
  const formats = await Promise.all(
    files.map((file) => matrixFormatOf(blobSource(file.name, file)).catch(() => undefined)),
  );
  return formats.filter(Boolean).length;
}

/** Files may come one at a time, so they join those on the import screen, or the matrices in use. */
function openData(files: File[], matrices: number): void {
  const importing = useImport.getState().files;
  const { source } = useExperiment.getState();
  const inUse = source.matrices !== undefined && missingFiles(source).length === 0;
  const joinsPair = inUse && importing.length === 0 && matrices < 2;
  if (matrices === 0 && !joinsPair) return importFiles(files);
  closeImport();
  if (joinsPair) reopenMatrices();
  addMatrixFiles([...importing, ...files]);
}

const isJson = (file: File) => /\.json$/i.test(file.name);
const textOf = async (file: File) => decodeText(new Uint8Array(await file.arrayBuffer()));

/** A scanner's folder may hold JSON files of its own. */
async function experimentAmong(files: File[]): Promise<File | undefined> {
  for (const file of files.filter((one) => isJson(one) && one.size <= MAX_SETTINGS_BYTES)) {
    if ((await textOf(file)).includes('"sides"')) return file;
  }
  return undefined;
}

/** Beside matrices, even a faulty JSON file is likelier to be meant as their geometry. */
async function experimentIn(file: File, besideMatrices: boolean): Promise<Experiment | undefined> {
  if (file.size > MAX_SETTINGS_BYTES) return undefined;
  if (isJson(file)) {
    const text = await textOf(file);
    const isGeometry =
      (besideMatrices || text.includes('"anglesDeg"')) && !text.includes('"sides"');
    return isGeometry ? undefined : experimentFromJson(text, `“${file.name}”`);
  }
  if ((await file.slice(1, 4).text()) !== 'PNG') return undefined;
  const worker = jobWorker();
  return worker.call('experimentInPng', file).finally(() => worker.stop());
}
