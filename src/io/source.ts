import { InputError, messageOf, quote } from '../core/errors.ts';
import type { ByteSource } from './dataFile.ts';

/** Every source refuses a range past its end, so no reader can take missing bytes for zeros. */
export function checkRange(file: { name: string; size: number }, offset: number, length: number) {
  if (!Number.isSafeInteger(offset) || !Number.isSafeInteger(length) || offset < 0 || length < 0) {
    throw new InputError(`${quote(file.name)} is damaged: it points to an impossible position.`);
  }
  if (offset + length > file.size) {
    throw new InputError(
      `${quote(file.name)} is truncated or damaged: it needs ${offset + length} bytes ` +
        `but has ${file.size}. Copy or export it again.`,
    );
  }
}

export function bytesSource(name: string, bytes: Uint8Array): ByteSource {
  const size = bytes.length;
  return {
    name,
    size,
    async read(offset, length) {
      checkRange({ name, size }, offset, length);
      return new Uint8Array(bytes.buffer, bytes.byteOffset + offset, length);
    },
  };
}

export function blobSource(name: string, blob: Blob): ByteSource {
  const size = blob.size;
  return {
    name,
    size,
    blob,
    async read(offset, length) {
      checkRange({ name, size }, offset, length);
      try {
        return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
      } catch (error) {
        throw new InputError(
          `${quote(name)} can no longer be read (${messageOf(error)}). ` +
            'If it was moved or changed, open it again.',
        );
      }
    },
  };
}
