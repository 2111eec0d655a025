import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { inflateNatively } from '../../../src/io/inflate.ts';

const plain = Uint8Array.from({ length: 70_000 }, (_, i) => (i * i) % 251);
const packed = new Uint8Array(deflateSync(plain));
const same = (bytes) => Buffer.compare(bytes, plain) === 0;

test('a zlib stream is unpacked, with or without padding after it', async () => {
  expect(same(await inflateNatively(packed, plain.length - 3, plain.length + 4))).toBe(true);
  expect(same(await inflateNatively(Uint8Array.from([...packed, 0, 0]), plain.length))).toBe(true);
});

test('a stream of the wrong length or checksum is refused by name', async () => {
  await expect(inflateNatively(packed, 1000)).rejects.toThrow(
    /should hold 1000 bytes but hold more/,
  );
  await expect(inflateNatively(packed, 80_000)).rejects.toThrow(/but hold 70000/);
  const damaged = packed.with(-1, packed.at(-1) ^ 1);
  await expect(inflateNatively(damaged, plain.length)).rejects.toThrow(/checksum/);
});
