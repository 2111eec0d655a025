/** The parts of a figure. Each knows its height before it is drawn, so that nothing is cut off. */
import { total } from '../../core/vector.ts';
import { PALETTES } from '../theme.ts';
import { wrap } from './wrap.ts';

export type Context = OffscreenCanvasRenderingContext2D;

export interface Block {
  height: number;
  /** From its top left corner. */
  draw(context: Context, x: number, y: number): void;
}

interface Type {
  size: number;
  bold?: boolean;
}

const fontOf = ({ size, bold }: Type) =>
  `${bold ? 600 : 400} ${size}px Helvetica, Arial, sans-serif`;

let ruler: Context | undefined;

export function widthOf(text: string, type: Type): number {
  ruler ??= new OffscreenCanvas(1, 1).getContext('2d')!;
  ruler.font = fontOf(type);
  return ruler.measureText(text).width;
}

export function line(text: string, type: Type): Block {
  return {
    height: type.size + 4,
    draw(context, x, y) {
      context.font = fontOf(type);
      context.fillStyle = type.bold ? PALETTES.light.text : PALETTES.light.muted;
      context.fillText(text, x, y + type.size);
    },
  };
}

export const paragraph = (text: string, room: number, type: Type) =>
  above(wrap(text, (some) => widthOf(some, type) <= room).map((one) => line(one, type)));

export const space = (height: number): Block => ({ height, draw() {} });

export function above(blocks: Block[]): Block {
  return {
    height: total(blocks.map(({ height }) => height)),
    draw(context, x, top) {
      let y = top;
      for (const block of blocks) {
        block.draw(context, x, y);
        y += block.height;
      }
    },
  };
}

/** Each begins `pitch` right of the last. */
export function beside(blocks: (Block | undefined)[], pitch: number): Block {
  return {
    height: Math.max(0, ...blocks.map((block) => block?.height ?? 0)),
    draw: (context, x, y) => blocks.forEach((block, i) => block?.draw(context, x + i * pitch, y)),
  };
}
