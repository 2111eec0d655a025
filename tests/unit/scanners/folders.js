/** Scanners' folders in memory. */
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { findScannerNotes } from '../../../src/scan/scanners/table.ts';
import { projectDiscs } from '../fbp/discs.js';

/** A file at a path under a made-up folder. */
export function file(path, content = 'x') {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return { ...bytesSource(path.split('/').at(-1), bytes), path: `/scans/one/${path}` };
}

/** Sections of keys; a key that is undefined is left out. */
export const ini = (sections) =>
  Object.entries(sections)
    .flatMap(([name, keys]) => [
      `[${name}]`,
      ...Object.entries(keys).flatMap(([key, v]) => (v === undefined ? [] : `${key}=${v}`)),
    ])
    .join('\r\n');

export const xtekct = (changes) =>
  ini({
    XTekCT: {
      Name: 'part',
      InputSeparator: '_',
      SrcToObject: 60,
      SrcToDetector: 240,
      DetectorPixelsX: 48,
      DetectorPixelsY: 4,
      DetectorPixelSizeX: 0.5,
      DetectorPixelSizeY: 0.25,
      WhiteLevel: 60000,
      Projections: 4,
      InitialAngle: 0,
      AngularStep: 90,
      ...changes,
    },
    Xrays: { Name: 'tube' },
  });

export const skyscanLog = (changes) =>
  ini({
    System: { Scanner: 'SkyScan1272', 'Camera Pixel Size (um)': '  250.0' },
    Acquisition: {
      'Filename Prefix': 'bone_',
      'Number Of Files': 4,
      'Number Of Rows': 4,
      'Number Of Columns': 48,
      'Camera binning': '2x2',
      'Image Pixel Size (um)': 125,
      'Object to Source (mm)': 60,
      'Camera to Source (mm)': 240,
      'Rotation Step (deg)': 90,
      'Rotation Direction': 'CC',
      ...changes,
    },
    'File name convention': { 'Filename Prefix': 'bone__rec' },
  });

export const pca = ({ Geometry, CT, Detector, ...rest } = {}) =>
  ini({
    Geometry: { FDD: 240, FOD: 60, cx: 23.5, ...Geometry },
    CalibValue: { NumberImages: 18 },
    CT: { NumberImages: 4, RotationSector: 360, ...CT },
    Image: { DimX: 48, DimY: 4, FreeRay: 12000 },
    Detector: { PixelsizeX: 0.5, PixelsizeY: 0.5, ...Detector },
    ...rest,
  });

export const range = (count, first = 0) => Array.from({ length: count }, (_, i) => first + i);

export const images = (prefix, numbers, contentOf = () => 'x') =>
  numbers.map((n, i) => file(`${prefix}${String(n).padStart(4, '0')}.tif`, contentOf(i)));

/** What the notes say about an array of this shape, with each finding as its value. */
export async function metadataOf(sources, shape = [4, 4, 48], dtype = 'uint16') {
  const notes = await findScannerNotes(sources);
  return plainly(await notes.metadata({ name: 'data', shape, dtype }));
}

export function plainly({ angles, warnings, ...rest }) {
  const values = Object.entries(rest).map(([key, one]) => [key, one.value ?? one]);
  const said = warnings.map(({ severity, text }) => `${severity}: ${text}`).join('\n');
  return { ...Object.fromEntries(values), angles: angles?.values, warnings, said };
}

/** Counts of discs in a fan of 60 and 240 mm with 48 bins of 0.5 mm; `turn` is 1 or −1. */
export function fanViews(views, turn) {
  const anglesDeg = equispacedAngles(views, 0, 360 * turn);
  const fan = { beam: 'fan', sourceOrigin: 60, sourceDetector: 240, bins: 48, binSize: 0.5 };
  const sinogram = projectDiscs({ ...fan, anglesDeg }, 2.6);
  return range(views).map((view) => {
    const row = sinogram.slice(48 * view, 48 * (view + 1)).map((p) => 12000 * Math.exp(-p / 4));
    return Float32Array.from(range(4).flatMap(() => [...row]));
  });
}

/** Formats are told by content, so an NPY array serves as a picture. */
export const picture = (values) => encodeNpy(values, [4, 48]);
