import { expect, test } from 'vitest';
import { openBytes, readAll } from '../../support/files.js';
import { count, joined } from './headers.js';

/** Pages of one pixel, whose value is the page's number. */
function tiff(pages, description) {
  const text = joined(`${description}\0`);
  const [textAt, directoryBytes] = [8 + pages, 2 + 6 * 12 + 4];
  const first = textAt + text.length;
  const directories = count(pages).map((page) => {
    const tags = { 256: 1, 257: 1, 258: 8, 270: textAt, 273: 8 + page, 279: 1 };
    const entries = Object.entries(tags).map(([tag, value]) =>
      tag === '270'
        ? joined(Uint16Array.of(tag, 2), Uint32Array.of(text.length, value))
        : joined(Uint16Array.of(tag, 4), Uint32Array.of(1, value)),
    );
    const next = page + 1 < pages ? first + (page + 1) * directoryBytes : 0;
    return joined(Uint16Array.of(6), ...entries, Uint32Array.of(next));
  });
  return joined(
    'II*\0',
    Uint32Array.of(first),
    Uint8Array.from(count(pages)),
    text,
    ...directories,
  );
}

const ome = (order, inner = '<TiffData/>', sizes = 'SizeZ="3" SizeC="2" SizeT="1"') =>
  `<?xml version="1.0"?><OME UUID="urn:uuid:a"><Image><Pixels DimensionOrder="${order}" ${sizes}>${inner}</Pixels></Image></OME>`;
const plane = (page, c, z) => `<TiffData IFD="${page}" FirstC="${c}" FirstZ="${z}"/>`;
const inFile = (uuid, c) =>
  `<TiffData FirstC="${c}" IFD="0" PlaneCount="6"><UUID FileName="x">urn:uuid:${uuid}</UUID></TiffData>`;
const apart = { channel0: [0, 1, 2], channel1: [3, 4, 5] };
const interleaved = { channel0: [0, 2, 4], channel1: [1, 3, 5] };
const whole = { image: count(6) };

test.each([
  ['OME, channel after channel', ome('XYZCT'), apart, /2 channels: "channel0", "channel1"/],
  ['OME, view after view', ome('XYCZT', ''), interleaved, /2 channels/],
  [
    'OME with a prefix',
    ome('XYCZT').replace(/<(\/?)(?=[A-Z])/g, '<$1ome:'),
    interleaved,
    /2 channels/,
  ],
  [
    'OME with names',
    ome('XYZCT', `<Channel Name='40 &lt; 80 kV'/><Channel Name="high"/><TiffData/>`),
    apart,
    /"channel0" \("40 < 80 kV"\), "channel1" \("high"\)/,
  ],
  [
    'OME with a place for each plane',
    ome(
      'XYZCT',
      count(6)
        .map((page) => plane(page, page % 2, 2 - (page >> 1)))
        .join(''),
    ),
    { channel0: [4, 2, 0], channel1: [5, 3, 1] },
    /2 channels/,
  ],
  [
    'OME that was stopped early',
    ome('XYCZT', '', 'SizeZ="50" SizeC="2"'),
    interleaved,
    /2 channels/,
  ],
  [
    'OME with a file for each channel',
    ome('XYZCT', inFile('b', 0) + inFile('a', 1), 'SizeZ="6" SizeC="2"'),
    whole,
  ],
  [
    'OME that lists too few pages',
    ome('XYZCT', '', 'SizeZ="2" SizeC="2"'),
    whole,
    /do not fit its 6 pages/,
  ],
  ['OME with only unnamed channels', ome('XYCZT', '', 'SizeC="6"'), whole],
  [
    'an ImageJ hyperstack',
    'ImageJ=1.54\nimages=6\nchannels=2\nframes=3\n',
    interleaved,
    /2 channels/,
  ],
  ['ImageJ with only channels', 'ImageJ=1.11a\nimages=6\nchannels=6\n', whole],
])('%s', async (...[, description, pages, warning]) => {
  const file = await openBytes(tiff(6, description));
  expect(file.warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  const found = Object.entries(await readAll(file)).map(([name, { values }]) => [name, values]);
  expect(found).toEqual(Object.entries(pages));
});
