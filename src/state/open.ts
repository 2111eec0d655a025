/** Decides what dropped or picked files are: an experiment, the files one is waiting for, or data. */
import { experimentFromJson, type Experiment } from '../experiment/experiment.ts';
import { decodeText } from '../io/text.ts';
import { goTo } from './address.ts';
import { setExperiment, useExperiment } from './experiment.ts';
import { addFiles, keyOf, missingFiles } from './files.ts';
import { importFiles, useImport } from './importer.ts';
import { complain, dismiss, inform } from './notices.ts';
import { jobWorker } from './workers/spawn.ts';

const MAX_SETTINGS_BYTES = 2 ** 26;

export async function openFiles(files: File[]): Promise<void> {
  dismiss('open');
  if (files.length === 0) return;
  if (useImport.getState().files.length > 0) return importFiles(files);
  try {
    const awaited = new Set(missingFiles(useExperiment.getState().source).map(keyOf));
    if (files.some((file) => awaited.has(keyOf(file)))) return addFiles(files);
    const saved = files.length === 1 ? files[0] : files.find(isJson);
    const experiment = saved && (await experimentIn(saved));
    if (!experiment) return importFiles(files);
    if (files.length > 1) addFiles(files.filter((file) => file !== saved));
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

const isJson = (file: File) => /\.json$/i.test(file.name);

async function experimentIn(file: File): Promise<Experiment | undefined> {
  if (file.size > MAX_SETTINGS_BYTES) return undefined;
  if (isJson(file)) {
    const text = decodeText(new Uint8Array(await file.arrayBuffer()));
    const isGeometry = text.includes('"anglesDeg"') && !text.includes('"sides"');
    return isGeometry ? undefined : experimentFromJson(text, `“${file.name}”`);
  }
  if ((await file.slice(1, 4).text()) !== 'PNG') return undefined;
  const worker = jobWorker();
  return worker.call('experimentInPng', file).finally(() => worker.stop());
}
