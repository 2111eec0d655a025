/** Saves a volume as its slices come, a few megabytes at a time. */
import {
  VOLUME_FORMATS,
  type VolumeFormatName,
  type VolumeHeader,
} from '../../export/volumeFormats.ts';
import { countOf } from '../../io/sizes.ts';
import { download, fileName } from '../export/download.ts';

export interface VolumeSink {
  /** Takes the next slices. Wait for it before changing them or writing more. */
  write(slices: Float32Array): Promise<void>;
  /** Throws, and saves nothing, unless every slice has been written. */
  close(): Promise<void>;
  abort(): Promise<void>;
}

interface Target {
  write(bytes: BufferSource): Promise<void>;
  close(): Promise<void>;
  abort(): Promise<void>;
}

type Picker = (options: object) => Promise<FileSystemFileHandle>;

const PIECE_VALUES = 2 ** 21;

const picker = () => (globalThis as { showSaveFilePicker?: Picker }).showSaveFilePicker;

/** Whether slices can go straight to a file. If not, the browser keeps them until the download. */
export const writesToDisk = () => picker() !== undefined;

/**
 * Call it in a click, which the browser's dialog needs. Undefined if the user cancels that.
 * With `ask` false there is no dialog, and the file is an ordinary download.
 */
export async function openVolumeSink(
  name: string,
  format: VolumeFormatName,
  header: VolumeHeader,
  { ask = true } = {},
): Promise<VolumeSink | undefined> {
  const { head, tail } = VOLUME_FORMATS[format].frame(header);
  const target = ask && writesToDisk() ? await pickedFile(name, format) : downloaded(name, format);
  if (!target) return undefined;
  await target.write(head.slice());
  let missing = countOf(header.shape);
  return {
    async write(slices) {
      missing -= slices.length;
      // Copies, as neither a file nor a Blob takes memory that threads share.
      for (let at = 0; at < slices.length; at += PIECE_VALUES)
        await target.write(slices.slice(at, at + PIECE_VALUES));
    },
    async close() {
      if (missing !== 0) {
        await target.abort();
        const given = countOf(header.shape) - missing;
        throw new RangeError(`${given} values do not fill ${header.shape.join(' × ')} voxels`);
      }
      await target.write(tail.slice());
      await target.close();
    },
    abort: () => target.abort(),
  };
}

async function pickedFile(name: string, format: VolumeFormatName): Promise<Target | undefined> {
  const { label, extensions } = VOLUME_FORMATS[format];
  try {
    const file = await picker()!({
      suggestedName: fileName(name, extensions[0].slice(1)),
      types: [{ description: label, accept: { 'application/octet-stream': extensions } }],
    });
    return await file.createWritable();
  } catch (error) {
    if (error instanceof DOMException && error.name === 'AbortError') return undefined;
    throw error;
  }
}

/** The browser holds Blobs outside the page's memory, and moves large ones to disk. */
function downloaded(name: string, format: VolumeFormatName): Target {
  const parts: Blob[] = [];
  return {
    async write(bytes) {
      const part = new Blob([bytes]);
      parts.push(part);
      // Reading waits until the browser has taken the part, and fails if it had no room.
      await part
        .slice(-1)
        .arrayBuffer()
        .catch(() => {
          throw new Error('The browser has no room for a file this large. Use the command line.');
        });
    },
    close: () =>
      download(
        name,
        VOLUME_FORMATS[format].extensions[0].slice(1),
        () => new Blob(parts.splice(0)),
      ),
    abort: async () => void parts.splice(0),
  };
}
