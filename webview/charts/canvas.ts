import { element } from '../dom';
import {
  BASELINE,
  type Channels,
  type Ink,
  type Lettering,
  type Pen,
  type Pixels,
  type Rectangle,
  type Surface,
} from './surface';

const css = (channels: Channels): string =>
  `rgba(${channels[0]}, ${channels[1]}, ${channels[2]}, ${channels[3] / 255})`;

const images = new WeakMap<Pixels, HTMLCanvasElement>();

function canvasOf({ columns, bytes }: Pixels): HTMLCanvasElement {
  const data = new ImageData(bytes, columns);
  const image = Object.assign(element('canvas', ''), { width: data.width, height: data.height });
  image.getContext('2d')?.putImageData(data, 0, 0);
  return image;
}

/** Clears a canvas, gives it a size, and paints on it. */
export class CanvasSurface implements Surface {
  private readonly context: CanvasRenderingContext2D;
  private fontSize = 0;

  constructor(
    canvas: HTMLCanvasElement,
    { width, height }: { readonly width: number; readonly height: number },
    pixelRatio: number,
    private readonly font: string,
  ) {
    const [across, down] = [width, height].map((length) => Math.round(length * pixelRatio));
    if (canvas.width !== across || canvas.height !== down) {
      Object.assign(canvas, { width: across, height: down });
      Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    }
    this.context = canvas.getContext('2d')!;
    this.context.setTransform(pixelRatio, 0, 0, pixelRatio, 0, 0);
    this.context.clearRect(0, 0, width + 1, height + 1);
    this.context.lineJoin = 'bevel';
  }

  path({ stroke, fill, width = 1, dash = [], cap }: Ink, trace: (pen: Pen) => void): void {
    const { context } = this;
    context.beginPath();
    trace(context);
    if (fill) {
      context.fillStyle = css(fill);
      context.fill('evenodd');
    }
    if (!stroke) return;
    Object.assign(context, { strokeStyle: css(stroke), lineWidth: width, lineCap: cap ?? 'butt' });
    context.setLineDash(dash);
    context.stroke();
  }

  text(text: string, x: number, y: number, { colour, size, align = 'start', isTurned }: Lettering): void {
    const { context } = this;
    this.useFont(size);
    Object.assign(context, { fillStyle: css(colour), textAlign: align === 'middle' ? 'center' : align });
    if (!isTurned) return context.fillText(text, x, y + BASELINE * size);
    context.save();
    context.transform(0, -1, 1, 0, x, y);
    context.fillText(text, 0, BASELINE * size);
    context.restore();
  }

  widthOf(text: string, size: number): number {
    this.useFont(size);
    return this.context.measureText(text).width;
  }

  image(pixels: Pixels, { left, top, width, height }: Rectangle): void {
    const { context } = this;
    if (!images.has(pixels)) images.set(pixels, canvasOf(pixels));
    context.save();
    context.transform(Math.sign(width), 0, 0, Math.sign(height), left, top);
    context.drawImage(images.get(pixels)!, 0, 0, Math.abs(width), Math.abs(height));
    context.restore();
  }

  clipped({ left, top, width, height }: Rectangle, paint: () => void): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(left, top, width, height);
    context.clip();
    paint();
    context.restore();
    this.fontSize = 0;
  }

  private useFont(size: number): void {
    if (size !== this.fontSize) this.context.font = `${(this.fontSize = size)}px ${this.font}`;
  }
}
