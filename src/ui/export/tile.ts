/** A picture in a figure, under its title and caption, with its colour bar and scale bar. */
import { formatSigned } from '../../core/formatNumber.ts';
import { pixelsOf, stopsOf } from '../panels/colours.ts';
import type { Panel } from '../panels/panels.ts';
import type { ScaleBar } from '../panels/scaleBar.ts';
import { PALETTES } from '../theme.ts';
import { above, beside, line, paragraph, space, widthOf, type Block } from './blocks.ts';

export interface Tile extends Pick<Panel, 'title' | 'layer' | 'window' | 'colours' | 'space'> {
  caption?: string;
  /** Of the values. */
  unit?: string;
  scaleBar?: ScaleBar;
}

const SMALL = { size: 11 };

/** An image keeps its shape, and a sinogram is stretched to a square. */
function sizeOf({ layer, space: of }: Tile, side: number): [number, number] {
  if (!layer || of !== 'image') return [side, side];
  const shrink = side / Math.max(layer.width, layer.height);
  return [shrink * layer.width, shrink * layer.height];
}

function picture(tile: Tile, side: number): Block {
  const { layer, window, colours } = tile;
  const [width, height] = sizeOf(tile, side);
  return {
    height,
    draw(context, x, y) {
      if (!layer) return;
      const source = new OffscreenCanvas(layer.width, layer.height);
      source.getContext('2d')!.putImageData(pixelsOf(layer, window, colours), 0, 0);
      // Enlarged pixels are shown as the squares they are; reduced ones are averaged.
      const scale = context.getTransform().a;
      context.save();
      context.imageSmoothingEnabled = layer.width > scale * width || layer.height > scale * height;
      context.imageSmoothingQuality = 'high';
      context.drawImage(source, x, y, width, height);
      context.restore();
    },
  };
}

function colourBar({ window, colours, unit }: Tile, side: number): Block {
  const [low, high] = window.map(formatSigned);
  const top = unit ? `${high} ${unit}` : high;
  const [from, to] = [widthOf(low, SMALL) + 5, side - widthOf(top, SMALL) - 5];
  return {
    height: 15,
    draw(context, x, y) {
      line(low, SMALL).draw(context, x, y);
      line(top, SMALL).draw(context, x + to + 5, y);
      const ramp = context.createLinearGradient(x + from, 0, x + to, 0);
      stopsOf(colours).forEach((colour, i, all) => ramp.addColorStop(i / (all.length - 1), colour));
      context.fillStyle = ramp;
      context.fillRect(x + from, y + 3, to - from, 8);
      context.strokeStyle = PALETTES.light.muted;
      context.lineWidth = 0.5;
      context.strokeRect(x + from, y + 3, to - from, 8);
    },
  };
}

/** It lies under the picture, where it hides nothing and reads on any colours. */
function scaleBar(tile: Tile, side: number): Block | undefined {
  const bar = tile.scaleBar;
  if (!bar) return undefined;
  const length = bar.share * sizeOf(tile, side)[0];
  return {
    height: 17,
    draw(context, x, y) {
      context.fillStyle = PALETTES.light.text;
      context.fillRect(x, y + 5, length, 4);
      line(bar.label, { ...SMALL, bold: true }).draw(context, x + length + 5, y);
    },
  };
}

/** Like parts of neighbouring tiles are level, however many lines their words take. */
export function tileRow(tiles: (Tile | undefined)[], side: number, gap: number): Block {
  const level = (part: (tile: Tile) => Block | undefined) =>
    beside(
      tiles.map((tile) => tile && part(tile)),
      side + gap,
    );
  return above([
    level(({ title }) => paragraph(title, side, { size: 14, bold: true })),
    level(({ caption = '' }) => paragraph(caption, side, { size: 12 })),
    space(3),
    level((tile) => picture(tile, side)),
    space(3),
    level((tile) => scaleBar(tile, side)),
    level((tile) => colourBar(tile, side)),
    space(11),
  ]);
}
