/** Puts a figure together on white. Lengths are in points, of `scale` pixels each. */
import { plotlyFigure, type Chart } from '../plots/chart.ts';
import { loadPlotly } from '../plots/plotly.ts';
import { PALETTES } from '../theme.ts';
import { above, beside, paragraph, space, type Block, type Context } from './blocks.ts';
import { tileRow, type Tile } from './tile.ts';

export type { Tile };

export interface Figure {
  title?: string;
  /** Under the title, a paragraph each. */
  notes: string[];
  /** One that is absent leaves a gap. */
  tiles: (Tile | undefined)[];
  charts: Chart[];
}

const GAP = 16;
/** By the number of columns. Fewer make a narrower sheet, whose words are then larger in print. */
const WIDTHS = [432, 752, 914, 1040];
const CHART = { height: 330, leastWidth: 360 };
/** In pixels. Within these bounds a figure keeps the resolution of its pictures. */
const RESOLUTION = { least: 1500, most: 4200 };

function inRows<T>(all: T[], columns: number): T[][] {
  const count = Math.ceil(all.length / columns);
  return Array.from({ length: count }, (_, row) => all.slice(row * columns, (row + 1) * columns));
}

export async function chartBlock(chart: Chart, width: number, height: number): Promise<Block> {
  const figure = plotlyFigure(chart, 'light', true);
  const image = new Image();
  image.src = await (await loadPlotly()).toImage(figure, { format: 'svg', width, height });
  await image.decode();
  return { height, draw: (context, x, y) => context.drawImage(image, x, y, width, height) };
}

export function print(block: Block, width: number, scale: number): ImageData {
  const canvas = new OffscreenCanvas(scale * width, Math.ceil(scale * block.height));
  const context: Context = canvas.getContext('2d')!;
  context.fillStyle = PALETTES.light.paper;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(scale, scale);
  block.draw(context, 0, 0);
  return context.getImageData(0, 0, canvas.width, canvas.height);
}

/** The words, the tiles in rows, and the charts below them. */
export async function printFigure({ title, notes, tiles, charts }: Figure, scale?: number) {
  const columns = tiles.length <= 4 ? tiles.length || 2 : tiles.length <= 6 ? 3 : 4;
  const width = WIDTHS[columns - 1];
  const room = width - 2 * GAP;
  const side = (room + GAP) / columns - GAP;
  const across = Math.min(charts.length, Math.floor(width / CHART.leastWidth)) || 1;
  const plots = await Promise.all(
    charts.map((one) => chartBlock(one, width / across, CHART.height)),
  );
  const pictures = above([
    space(13),
    ...(title ? [paragraph(title, room, { size: 17, bold: true })] : []),
    ...notes.map((note) => paragraph(note, room, { size: 13 })),
    space(10),
    ...inRows(tiles, columns).map((row) => tileRow(row, side, GAP)),
  ]);
  const sheet = above([
    beside([undefined, pictures], GAP),
    ...inRows(plots, across).map((row) => beside(row, width / across)),
  ]);
  const longest = Math.max(0, ...tiles.flatMap((tile) => tile?.layer?.width ?? []));
  const wanted = Math.ceil(Math.max(longest / side, RESOLUTION.least / width));
  return print(sheet, width, scale ?? Math.min(wanted, Math.floor(RESOLUTION.most / width)));
}
