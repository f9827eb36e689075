import { Context } from 'svgcanvas';
import { element } from '../dom';
import type { Drawing } from './drawing';
import { Plot } from './plot';
import { paperPalette } from './theme';

export interface ExportedImage {
  readonly name: string;
  readonly format: 'png' | 'svg';
  readonly bytes: Uint8Array;
}

/** At 96 to the inch, about the width of a page of text. A PNG has three dots for each. */
const SIZE = { width: 640, height: 380, square: 480, pngRatio: 3 };

function sizeOf({ equalAxes }: Drawing): { width: number; height: number } {
  return equalAxes ? { width: SIZE.square + 40, height: SIZE.square } : { width: SIZE.width, height: SIZE.height };
}

async function drawnOn<Result>(
  canvas: HTMLCanvasElement,
  drawing: Drawing,
  pixelRatio: number,
  read: () => Result,
): Promise<Result> {
  const plot = new Plot(canvas);
  try {
    plot.show(drawing, { ...sizeOf(drawing), pixelRatio, palette: paperPalette(), standsAlone: true });
    return await read();
  } finally {
    plot.chart.destroy();
  }
}

async function png(drawing: Drawing): Promise<Uint8Array> {
  const canvas = element('canvas', '');
  const blob = await drawnOn(
    canvas,
    drawing,
    SIZE.pngRatio,
    () => new Promise<Blob | null>((done) => canvas.toBlob(done)),
  );
  return new Uint8Array(await (blob ?? new Blob()).arrayBuffer());
}

function svg(drawing: Drawing): Promise<Uint8Array> {
  const size = sizeOf(drawing);
  const context = new Context(size);
  const canvas = { ...size, getContext: () => context };
  Object.assign(context, { canvas });
  return drawnOn(canvas as unknown as HTMLCanvasElement, drawing, 1, () => {
    const root = context.getSvg().cloneNode(true) as SVGSVGElement;
    root.setAttribute('viewBox', `0 0 ${size.width} ${size.height}`);
    const description = document.createElementNS(root.namespaceURI, 'desc');
    description.textContent = drawing.description;
    root.prepend(description);
    return new TextEncoder().encode(new XMLSerializer().serializeToString(root));
  });
}

/** Draws again for paper: black on white, at a size of its own, with the legend inside. */
export async function exportImage(
  name: string,
  format: ExportedImage['format'],
  drawing: Drawing,
): Promise<ExportedImage> {
  return { name, format, bytes: await { png, svg }[format](drawing) };
}
