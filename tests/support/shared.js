import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The paper's full-size results and real scans lie beside the checkout. Tests that need them skip without. */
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

/** ASTRA's small results are part of the checkout; tests/reference/README.md describes them. */
const referencePath = (path) => fileURLToPath(new URL(`../reference/${path}`, import.meta.url));
export const referenceJson = (path) => JSON.parse(readFileSync(referencePath(path), 'utf8'));
export const referenceArray = (path) => readFloat32Npy(referencePath(path));

/** The geometries for which ASTRA's results with this kind of projector are known. */
export function projectorCases(kind) {
  return readdirSync(referencePath('projectors'))
    .map((name) => `projectors/${name}`)
    .filter((folder) => existsSync(referencePath(`${folder}/${kind}-forward.npy`)))
    .map((folder) => ({
      folder,
      geometry: referenceJson(`${folder}/geometry.json`),
      array: (name) => referenceArray(`${folder}/${name}.npy`),
    }));
}
