import type { DisplayWindow } from '../../core/picture.ts';
import type { Experiment } from '../../experiment/experiment.ts';
import { complain, dismiss } from '../../state/notices.ts';
import { jobWorker } from '../../state/workers/spawn.ts';

type Contents = Uint8Array | string | Blob;
type JobWorker = ReturnType<typeof jobWorker>;

const KEEP_URL_MS = 60_000;

/** Only letters and digits, of any script, and `_` remain of the title. */
export const fileName = (title: string, extension: string) =>
  `${title
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_]+/gu, '-')
    .replace(/^-|-$/g, '')}.${extension}`;

/** Saves what `make` returns. It is lent a worker for the encoding, which starts only if called. */
export async function download(
  title: string,
  extension: string,
  make: (worker: JobWorker) => Contents | Promise<Contents>,
): Promise<void> {
  const worker = jobWorker();
  dismiss('export');
  try {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([(await make(worker)) as BlobPart]));
    link.download = fileName(title, extension);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
  } catch (error) {
    complain('export', error);
  } finally {
    worker.stop();
  }
}

/** Opaque pixels as an RGB PNG. */
export function encodePixels(
  worker: JobWorker,
  { width, height, data }: ImageData,
  notes: { experiment?: Experiment; window?: DisplayWindow },
) {
  const rgb = new Uint8Array(3 * width * height);
  for (let i = 0, from = 0; i < rgb.length; from++)
    for (let channel = 0; channel < 3; channel++) rgb[i++] = data[from++];
  return worker.call('encodePixels', {
    image: { width, height, data: rgb, channels: 3 },
    ...notes,
  });
}
