import type { FigureStyle } from '../../src/language/figure';
import { element } from '../dom';
import { CanvasSurface } from './canvas';
import type { Drawing } from './drawing';
import { paperLook, svgOf } from './paper';
import { paint } from './plot';

export interface ExportedImage {
  readonly name: string;
  readonly format: 'png' | 'svg';
  readonly bytes: Uint8Array;
}

/** Dots for each pixel, which makes 288 to the inch. */
const PNG_RATIO = 3;

async function png(drawing: Drawing, style: FigureStyle): Promise<Uint8Array> {
  const canvas = element('canvas', '');
  const look = paperLook(drawing, style);
  paint(new CanvasSurface(canvas, look, PNG_RATIO, look.palette.font), drawing, look);
  const blob = await new Promise<Blob | null>((done) => canvas.toBlob(done));
  return new Uint8Array(await (blob ?? new Blob()).arrayBuffer());
}

/** Draws again for paper: black on white, at a size of its own, with the legend inside. */
export async function exportImage(
  name: string,
  format: ExportedImage['format'],
  drawing: Drawing,
  style: FigureStyle,
): Promise<ExportedImage> {
  const bytes = format === 'png' ? await png(drawing, style) : new TextEncoder().encode(await svgOf(drawing, style));
  return { name, format, bytes };
}
