import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Reference results and real scans lie beside the checkout. Tests that need them skip without. */
export const sharedPath = (path) =>
  fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
export const hasShared = existsSync(sharedPath('reference'));

export const sharedJson = (path) => JSON.parse(readFileSync(sharedPath(path), 'utf8'));

/** A little-endian float32 NPY file, read without the product's own reader. */
export function readFloat32Npy(path) {
  const bytes = readFileSync(path);
  const start = 10 + bytes.readUInt16LE(8);
  if (!bytes.toString('latin1', 0, start).includes("'<f4'")) throw new Error(`${path} is not <f4`);
  return new Float32Array(new Uint8Array(bytes.subarray(start)).buffer);
}

export const sharedArray = (path) => readFloat32Npy(sharedPath(path));

/** The geometries for which ASTRA's results with this kind of projector are known. */
export function projectorCases(kind) {
  return readdirSync(sharedPath('reference/projectors'))
    .map((name) => `reference/projectors/${name}`)
    .filter((folder) => existsSync(sharedPath(`${folder}/${kind}-forward.npy`)))
    .map((folder) => ({
      folder,
      geometry: sharedJson(`${folder}/geometry.json`),
      array: (name) => sharedArray(`${folder}/${name}.npy`),
    }));
}
