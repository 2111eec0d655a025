import jpeg from 'jpeg-js';
import { LIMITS } from '../core/limits.ts';
import { ascii, viewOf } from './bytes.ts';
import { damaged, Refusal } from './refusal.ts';

/** Start-of-frame markers. Those without a name are the kinds that can be read. */
const FRAME_KINDS: Record<number, string> = {
  0xc0: '',
  0xc1: '',
  0xc2: '',
  0xc3: 'lossless JPEG',
  0xc5: 'hierarchical JPEG',
  0xc6: 'hierarchical JPEG',
  0xc7: 'hierarchical JPEG',
  0xc9: 'arithmetic-coded JPEG',
  0xca: 'arithmetic-coded JPEG',
  0xcb: 'arithmetic-coded JPEG',
  0xf7: 'JPEG-LS',
};
const [EXIF, START_OF_SCAN, END_OF_IMAGE] = [0xe1, 0xda, 0xd9];

/** Size and kind from the headers, so that a refusal comes before the decoder allocates. */
export function inspectJpeg(bytes: Uint8Array) {
  const view = viewOf(bytes);
  let frame: { width: number; height: number; channels: number } | undefined;
  let exif: Uint8Array | undefined;
  let at = 2;
  while (bytes[at + 1] !== START_OF_SCAN) {
    if (bytes[at] !== 0xff || at + 10 > bytes.length) throw damaged('its JPEG headers are broken');
    const marker = bytes[at + 1];
    const end = marker === 0xff ? at + 1 : at + 2 + view.getUint16(at + 2);
    if (marker === EXIF && ascii(bytes, at + 4, at + 8) === 'Exif')
      exif ??= bytes.subarray(at + 10, end);
    if (marker in FRAME_KINDS) {
      const variant =
        FRAME_KINDS[marker] || (bytes[at + 4] === 8 ? '' : `${bytes[at + 4]}-bit JPEG`);
      if (variant)
        throw new Refusal(`is ${variant}, which cannot be read. Convert it to PNG or TIFF.`);
      if (frame) throw damaged('it has two JPEG frames');
      const channels = bytes[at + 9] === 1 ? 1 : 3;
      frame = { height: view.getUint16(at + 5), width: view.getUint16(at + 7), channels };
    }
    at = end;
  }
  if (!frame?.width || !frame.height) throw damaged('its JPEG headers give no size');
  const pixels = frame.width * frame.height;
  if (pixels > LIMITS.side ** 2) {
    throw new Refusal(
      `is too large: ${frame.width} × ${frame.height} pixels, and the limit for JPEG is ${LIMITS.side}². Scale it down.`,
    );
  }
  const ended =
    bytes.findLastIndex((byte, i) => byte === END_OF_IMAGE && bytes[i - 1] === 0xff) > at;
  // Each block of 64 pixels takes at least one bit.
  if (!ended || pixels / 64 > 8 * bytes.length)
    throw damaged('it stops before the end of the JPEG');
  return { ...frame, exif };
}

/** Grey or RGB bytes. `colorTransform` says whether the channels are YCbCr, if the stream does not. */
export function decodeJpeg(bytes: Uint8Array, colorTransform?: boolean) {
  const { width, height, channels } = inspectJpeg(bytes);
  const { data } = jpeg.decode(bytes, {
    useTArray: true,
    formatAsRGBA: false,
    colorTransform,
    maxResolutionInMP: (width * height + 1) / 1e6,
    maxMemoryUsageInMB: 2048,
  });
  if (data.length !== 3 * width * height) throw damaged('its JPEG frames differ in size');
  return {
    width,
    height,
    channels,
    data: channels === 1 ? data.filter((_, i) => i % 3 === 0) : data,
  };
}
