import type { Colour } from './drawing';

/** Red, green, blue and opacity, each up to 255. */
export type Channels = ArrayLike<number>;

export interface Palette {
  readonly font: string;
  channels(colour: Colour): Channels;
}

/** In pixels, from the upper left corner. */
export interface Rectangle {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Pen {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  closePath(): void;
}

export interface Ink {
  readonly stroke?: Channels;
  readonly fill?: Channels;
  readonly width?: number;
  readonly dash?: readonly number[];
  readonly cap?: 'round' | 'square';
}

export interface Lettering {
  readonly colour: Channels;
  readonly size: number;
  readonly align?: 'start' | 'middle' | 'end';
  /** Whether it reads upwards. */
  readonly isTurned?: boolean;
}

/** Row by row from the top, four bytes for each. */
export interface Pixels {
  readonly columns: number;
  readonly bytes: Uint8ClampedArray<ArrayBuffer>;
}

/** What a drawing is painted on: a canvas, or the text of an SVG. */
export interface Surface {
  path(ink: Ink, trace: (pen: Pen) => void): void;
  /** y is the middle of the line's height. */
  text(text: string, x: number, y: number, lettering: Lettering): void;
  widthOf(text: string, size: number): number;
  /** A negative side mirrors it. */
  image(pixels: Pixels, place: Rectangle): void;
  clipped(area: Rectangle, paint: () => void): void;
}

/** From the middle of a line of text down to its baseline, in sizes of the font: half the height of a digit. */
export const BASELINE = 0.36;

export function traceRectangle(pen: Pen, { left, top, width, height }: Rectangle): void {
  pen.moveTo(left, top);
  pen.lineTo(left + width, top);
  pen.lineTo(left + width, top + height);
  pen.lineTo(left, top + height);
  pen.closePath();
}

export function mixed(one: Channels, other: Channels, share: number): number[] {
  return Array.from(one, (channel, at) => Math.round(share * channel + (1 - share) * other[at]));
}

/** Mixed with the background rather than see-through, so that a line stays faint where it runs over itself. */
export function channelsOf(
  palette: Palette,
  { colour, isFaint, opacity }: { colour: Colour; isFaint?: boolean; opacity?: number },
): Channels {
  if (opacity !== undefined && !isFaint) return Array.from(palette.channels(colour)).with(3, 255 * opacity);
  return isFaint ? mixed(palette.channels(colour), palette.channels('paper'), 0.3) : palette.channels(colour);
}
