/** Small scans of the kinds that users have, each with its right result. They lie beside the checkout. */
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { command } from '../../support/inProcess.js';
import { correlation } from '../../support/scans.js';
import { readFloat32Npy, sharedPath } from '../../support/shared.js';

const [HALF, FULL] = ['--angles 0:180', '--angles 0:360'];
const FAN = { beam: 'fan', pixelSize: 0.25, centre: 50 };

/** Folder, arguments, and what the report must hold. `like` is the least correlation with the truth. */
const WITH_TRUTH = [
  ['nikon_xtekct', '.', { ...FAN, views: 120 }],
  ['nikon_ang', '.', { ...FAN, views: 120 }],
  ['skyscan_log', '.', { ...FAN, views: 136 }],
  ['ge_pca', '.', { ...FAN, views: 120 }],
  ['fan_as_parallel', `s.npy ${FULL}`, { says: /fan beam.*about 13[01] bins/ }],
  [
    'fan_no_bin_size',
    `s.npy ${FULL} --source-origin 15 --source-detector 60`,
    { says: /bin size was assumed to be 1.*0\.25/ },
  ],
  ['full_turn_given_half', `s.npy ${HALF}`, { says: /span 360°.*--angles 0:360$/, like: 0 }],
  ['full_turn_given_half', 's.npy', { centre: 55 }],
  ['collimated_border', `s.tif ${HALF}`, { centre: 50, says: /first 4 columns and the last 4/ }],
  ['horizontal_axis', `series.tif ${HALF}`, { views: 60, bins: 64 }],
  ['projections_and_slices', `. ${HALF}`, { views: 60 }],
  ['jitter', `s.npy ${HALF}`, { says: /shifted by about 2 columns.*--align$/, like: 0 }],
  ['jitter', `s.npy ${HALF} --align`, {}],
  ['dark_chocolate', '.', { centre: 50 }],
  ['nxdata_axes', 'scan.nxs', { centre: 50 }],
  ['signed_tilt_names', '. --angles -60:60:inclusive --method tv', { like: 0.95 }],
  ['golden_names', '.', { centre: 50 }],
  ['tilt_offset_int16', '. --method tv', { says: /offset of -31000/, like: 0.95 }],
  ['tilt_mrc', '. --method tv', { like: 0.95 }],
  ['tilt_slab', '. --method tv', { says: /slab/, like: 0.75 }],
  ['negative_phase', `s.npy ${HALF} --method tv`, { nonnegative: false }],
  ['emission_offset_frame', `. ${FULL}`, { centre: 52 }],
  ['astra_stack', `p.npy ${HALF}`, { centre: 50, views: 120 }],
  ['hdf5_lzf', 's.h5', { centre: 50 }],
  ['edf_folder', `. ${HALF}`, { centre: 50 }],
  ['mhd_raw', `. ${HALF}`, { centre: 50 }],
  ['zingers', `. ${HALF}`, { says: /Left out \d+ zingers/ }],
  ['half_acquisition', `s.npy ${FULL}`, { says: /--size 164 --pixel-size 1$/, like: 0 }],
  ['half_acquisition', `s.npy ${FULL} --size 164 --pixel-size 1`, { centre: 14.2 }],
];
/** A disc of 0.01 per bin, with a marker in row 23.5. */
const WITH_MARKER = [
  ['flat_same_names', `proj ${HALF} --flat flat --dark dark`, { views: 90 }],
  ['flat_same_names', `proj ${HALF} --flat flat`, { views: 90, disc: undefined }],
  ['nx_sample_pixel', 'scan.nx', { disc: 15.4 }],
  ['dx_actual_pixel', 'scan.h5', { disc: 15.4 }],
  ['nx_entries', 'scan.nx', { column: 19.5, says: /2 scans/ }],
  ['nx_flipped', 'scan.nx', {}],
  ['nx_translation', 'scan.nx', {}],
  ['nx_other_angle', 'scan.nx', {}],
  ['nx_axis', 'scan.nx', { centre: 36, disc: undefined }],
  ['vds_moved', 'scan.nx', {}],
  ['ome_channels', `scan.ome.tif ${HALF}`, { views: 90, says: /2 channels/ }],
  ['dicom_slopes', `dcm ${HALF}`, {}],
];

describe.skipIf(!existsSync(sharedPath('cases')))('scans that users have', () => {
  const scratch = mkdtempSync(join(tmpdir(), 'cases-'));
  afterAll(() => rmSync(scratch, { recursive: true }));

  async function sliceOf(folder, line, { says, centre, ...fields }) {
    const inFolder = (word) => sharedPath(`cases/${folder}/${word}`);
    const words = line
      .split(' ')
      .map((word) => (existsSync(inFolder(word)) ? inFolder(word) : word));
    const out = join(scratch, 'slice.npy');
    const report = await command('reconstruct', '--method', 'fbp', words, '--out', out);
    expect(report).toMatchObject(fields);
    if (centre) expect(Math.abs(report.centre - centre)).toBeLessThan(0.1);
    if (says) expect(report.warnings).toContainEqual(expect.stringMatching(says));
    return { image: readFloat32Npy(out), side: report.width };
  }

  test.each(WITH_TRUTH)('%s: %s', async (folder, line, { like = 0.97, ...expected }) => {
    const { image, side } = await sliceOf(folder, line, expected);
    if (like === 0) return;
    const middle = (side - 1) / 2;
    const inField = (_, i) =>
      Math.hypot((i % side) - middle, Math.floor(i / side) - middle) < 0.47 * side;
    const truth = readFloat32Npy(sharedPath(`cases/truth/${folder}.npy`));
    expect(correlation(image.filter(inField), truth.filter(inField))).toBeGreaterThan(like);
  });

  test.each(WITH_MARKER)('%s: %s', async (folder, line, given) => {
    const { column, disc, ...expected } = { column: 43.5, disc: 0.01, ...given };
    const { image, side } = await sliceOf(folder, line, expected);
    const peak = Math.max(...image);
    const marker = [...image.keys()].filter((i) => image[i] > 0.75 * peak);
    const mean = (of) => marker.reduce((sum, i) => sum + of(i), 0) / marker.length;
    expect(Math.abs(mean((i) => Math.floor(i / side)) - 23.5)).toBeLessThan(0.25);
    expect(Math.abs(mean((i) => i % side) - column)).toBeLessThan(0.25);
    if (disc) expect(Math.abs(peak / (3 * disc) - 1)).toBeLessThan(0.05);
  });
});
