/** A white sheet on which figures are put together. Lengths are in points of two pixels. */
import { formatNumber } from '../../core/formatNumber.ts';
import { pixelsOf, stopsOf } from '../panels/colours.ts';
import type { Panel } from '../panels/panels.ts';
import { plotlyFigure, type Chart } from '../plots/chart.ts';
import { loadPlotly } from '../plots/plotly.ts';
import { PALETTES } from '../theme.ts';

const SCALE = 2;
const { text: INK, muted: MUTED, paper: PAPER } = PALETTES.light;

export interface Tile extends Pick<Panel, 'title' | 'layer' | 'window' | 'colours' | 'space'> {
  caption?: string;
}

/** What a tile needs above and below its picture. */
const TILE_MARGIN = 66;

export function createSheet(width: number, height: number) {
  const context = new OffscreenCanvas(SCALE * width, SCALE * height).getContext('2d')!;
  context.scale(SCALE, SCALE);
  context.fillStyle = PAPER;
  context.fillRect(0, 0, width, height);

  function text(
    words: string,
    x: number,
    y: number,
    room: number,
    { bold = false, size = 12, right = false } = {},
  ) {
    context.font = `${bold ? 600 : 400} ${size}px Helvetica, Arial, sans-serif`;
    context.fillStyle = bold ? INK : MUTED;
    context.textAlign = right ? 'right' : 'left';
    context.fillText(words, x, y, room);
  }

  /** A picture under its title and caption, with its colour bar. */
  function tile(
    { title, caption = '', layer, window, colours, space }: Tile,
    x: number,
    y: number,
    side: number,
  ) {
    text(title, x, y + 14, side, { bold: true, size: 14 });
    text(caption, x, y + 30, side);
    if (!layer) return;
    const source = new OffscreenCanvas(layer.width, layer.height);
    source.getContext('2d')!.putImageData(pixelsOf(layer, window, colours), 0, 0);
    const longer = Math.max(layer.width, layer.height);
    const [w, h] = [layer.width, layer.height].map((length) =>
      space === 'image' ? (side * length) / longer : side,
    );
    context.imageSmoothingEnabled = longer > SCALE * side;
    context.drawImage(source, x + (side - w) / 2, y + 36 + (side - h) / 2, w, h);

    const ramp = context.createLinearGradient(x + 48, 0, x + side - 48, 0);
    stopsOf(colours).forEach((colour, i, all) => ramp.addColorStop(i / (all.length - 1), colour));
    context.fillStyle = ramp;
    context.fillRect(x + 48, y + side + 42, side - 96, 7);
    text(formatNumber(window[0]), x + 44, y + side + 49, 44, { size: 10, right: true });
    text(formatNumber(window[1]), x + side - 44, y + side + 49, 44, { size: 10 });
  }

  async function chart(plot: Chart, x: number, y: number, w: number, h: number): Promise<void> {
    const image = new Image();
    image.src = await (
      await loadPlotly()
    ).toImage(plotlyFigure(plot, 'light', true), { format: 'svg', width: w, height: h });
    await image.decode();
    context.imageSmoothingEnabled = true;
    context.drawImage(image, x, y, w, h);
  }

  return {
    text,
    tile,
    chart,
    pixels: () => context.getImageData(0, 0, SCALE * width, SCALE * height),
  };
}

const SIDE = 240;
const GAP = 16;
const COLUMNS = 4;
const CHART_HEIGHT = 330;

/** A line of settings, tiles in rows of four, and the charts side by side below them. */
export async function composeFigure(
  heading: string,
  tiles: (Tile | undefined)[],
  charts: Chart[],
): Promise<ImageData> {
  const width = COLUMNS * (SIDE + GAP) + GAP;
  const rowTop = (row: number) => 40 + row * (SIDE + TILE_MARGIN);
  const chartTop = rowTop(Math.ceil(tiles.length / COLUMNS));
  const sheet = createSheet(width, chartTop + CHART_HEIGHT);
  sheet.text(heading, GAP, 26, width - 2 * GAP, { size: 13 });
  tiles.forEach(
    (tile, i) =>
      tile &&
      sheet.tile(tile, GAP + (i % COLUMNS) * (SIDE + GAP), rowTop(Math.floor(i / COLUMNS)), SIDE),
  );
  const chartWidth = width / charts.length;
  for (const [i, chart] of charts.entries())
    await sheet.chart(chart, i * chartWidth, chartTop, chartWidth, CHART_HEIGHT);
  return sheet.pixels();
}
