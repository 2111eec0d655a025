import { InputError, messageOf, quote } from '../core/errors.ts';
import { checkText, wrongArgument } from './arguments.ts';
import type { ByteSource } from './dataFile.ts';
import { checkByteCount } from './sizes.ts';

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
  checkText('The name of a source', name);
  // Not instanceof, which fails for an array from another frame or context.
  if (!ArrayBuffer.isView(bytes) || bytes.BYTES_PER_ELEMENT !== 1) {
    throw wrongArgument(`The content of ${quote(name)}`, 'a Uint8Array', bytes);
  }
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
  checkText('The name of a source', name);
  if (typeof blob?.arrayBuffer !== 'function' || typeof blob.slice !== 'function') {
    throw wrongArgument(`The content of ${quote(name)}`, 'a Blob or File', blob);
  }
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

/** For walking headers: many small reads close together become one. */
export function buffered(source: ByteSource, windowSize = 8192): ByteSource {
  let window = { start: 0, bytes: new Uint8Array(0) as Uint8Array };
  return {
    name: source.name,
    size: source.size,
    async read(offset, length) {
      checkRange(source, offset, length);
      if (length > windowSize) return source.read(offset, length);
      if (offset < window.start || offset + length > window.start + window.bytes.length) {
        const bytes = await source.read(offset, Math.min(windowSize, source.size - offset));
        window = { start: offset, bytes };
      }
      return window.bytes.subarray(offset - window.start, offset - window.start + length);
    },
  };
}

/** A part of a file that is unpacked only when it is first read. */
export function lazySource(
  name: string,
  size: number,
  load: () => Promise<Uint8Array>,
): ByteSource {
  return {
    name,
    size,
    read: async (offset, length) => bytesSource(name, await load()).read(offset, length),
  };
}

export const readStart = (source: ByteSource, length: number) =>
  source.read(0, Math.min(source.size, length));

/** For formats that cannot be read in pieces. */
export function readWhole(source: ByteSource, limit?: number): Promise<Uint8Array> {
  checkByteCount(source.size, 'the file', limit);
  return source.read(0, source.size);
}
