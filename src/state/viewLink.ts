/** The view as the `view.*` fields of a link. Those that have their usual value are left out. */
import * as v from 'valibot';
import { finite, numberIn, oneOf, validate } from '../core/validate.ts';
import { PLANES } from '../core/volume/cut.ts';
import { encodeField, fieldsOfLink, VIEW_PREFIX } from '../experiment/link.ts';
import { COLOUR_MAPS, MAX_ZOOM, TABS, useView, type View } from './view.ts';

const share = numberIn(0, 1);
const spot = v.strictTuple([share, share], 'must be [x, y]');
const twoSpots = v.strictTuple([spot, spot], 'must be [[x, y], [x, y]]');
const zoom = numberIn(1, MAX_ZOOM);
const ends = v.pipe(
  v.strictTuple([finite, finite], 'must be [low, high]'),
  v.check(([low, high]) => low < high, 'must rise from low to high'),
);

const schema = v.strictObject({
  wipe: v.optional(share),
  zoom,
  centre: spot,
  sinogramZoom: zoom,
  sinogramCentre: spot,
  window: v.optional(ends),
  sinogramWindow: v.optional(ends),
  errorWindow: v.optional(ends),
  differenceWindow: v.optional(ends),
  colourMap: oneOf(COLOUR_MAPS),
  region: v.optional(twoSpots),
  tab: oneOf(TABS),
  plane: oneOf(PLANES),
  axial: share,
  coronal: share,
  sagittal: share,
  xAxis: oneOf(['iteration', 'seconds']),
  yAxis: oneOf(['linear', 'log']),
  profile: twoSpots,
  probe: spot,
});

/** Far finer than a pixel of the largest image. */
const short = (value: unknown): unknown =>
  Array.isArray(value) ? value.map(short) : typeof value === 'number' ? +value.toFixed(6) : value;

function fieldsOf(view: View): Record<keyof v.InferOutput<typeof schema>, unknown> {
  const { viewports, windows, cut } = view;
  return {
    wipe: short(view.wipe),
    zoom: short(viewports.image.zoom),
    centre: short(viewports.image.centre),
    sinogramZoom: short(viewports.sinogram.zoom),
    sinogramCentre: short(viewports.sinogram.centre),
    window: windows.image,
    sinogramWindow: windows.sinogram,
    errorWindow: windows.error,
    differenceWindow: windows.difference,
    colourMap: view.colourMap,
    region: short(view.region),
    tab: view.tab,
    plane: cut.plane,
    axial: short(cut.at.axial),
    coronal: short(cut.at.coronal),
    sagittal: short(cut.at.sagittal),
    xAxis: view.xAxis,
    yAxis: view.yAxis,
    profile: short(view.profile),
    probe: short(view.probe),
  };
}

const USUAL: Record<string, unknown> = fieldsOf(useView.getInitialState());

/** Empty for the usual view. */
export function viewToLink(view: View): string {
  const unusual = Object.entries(fieldsOf(view))
    .filter(
      ([name, value]) => value !== undefined && encodeField(value) !== encodeField(USUAL[name]),
    )
    .map(([name, value]) => [VIEW_PREFIX + name, encodeField(value)]);
  return new URLSearchParams(unusual).toString();
}

export const hasView = (link: string) =>
  [...fieldsOfLink(link).keys()].some((key) => key.startsWith(VIEW_PREFIX));

export function viewFromLink(link: string): Partial<View> {
  const given = [...fieldsOfLink(link)]
    .filter(([key]) => key.startsWith(VIEW_PREFIX))
    .map(([key, value]) => [key.slice(VIEW_PREFIX.length), value]);
  const fields = { ...USUAL, ...Object.fromEntries(given) };
  const { view } = validate(v.object({ view: schema }), { view: fields }, 'Link');
  const { wipe, colourMap, region, tab, plane, axial, coronal, sagittal } = view;
  const { xAxis, yAxis, profile, probe } = view;
  return {
    wipe,
    viewports: {
      image: { zoom: view.zoom, centre: view.centre },
      sinogram: { zoom: view.sinogramZoom, centre: view.sinogramCentre },
    },
    windows: {
      image: view.window,
      sinogram: view.sinogramWindow,
      error: view.errorWindow,
      difference: view.differenceWindow,
    },
    colourMap,
    region,
    tab,
    cut: { plane, at: { axial, coronal, sagittal } },
    xAxis,
    yAxis,
    profile,
    probe,
  };
}
