import { pngAddress } from './png';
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

type Attributes = Record<string, string | number | false | undefined>;

/** Widths in Helvetica, in sizes of the font. Any other letter is about as wide as a digit. */
const WIDTHS: [RegExp, number][] = [
  [/[ .,:;!|'′[\]ijlftI/]/, 0.28],
  [/[()\-r²³¹⁰-₉″]/, 0.36],
  [/[mwMW%\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}]/u, 0.9],
  [/\p{Lu}/u, 0.69],
];

/** A reader without Helvetica may get a wider font. */
const ROOM = 1.12;

const short = (value: number): number => Math.round(100 * value) / 100;

/** XML cannot hold control characters at all. */
function escaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function tag(name: string, attributes: Attributes, content?: string): string {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined || value === false
      ? []
      : ` ${key}="${typeof value === 'number' ? short(value) : escaped(value)}"`,
  );
  return `<${name}${given.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`;
}

function paint(part: 'fill' | 'stroke', channels: Channels | undefined): Attributes {
  if (!channels) return {};
  const [red, green, blue, alpha] = Array.from(channels);
  return { [part]: `rgb(${red},${green},${blue})`, [`${part}-opacity`]: alpha < 255 && alpha / 255 };
}

/** Few fonts have all raised and lowered digits, so these are plain ones, moved. */
function withScripts(text: string, size: number): string {
  let shift = 0;
  const pieces = text.split(/([⁻⁰¹²³⁴-⁹]+|[₀-₉]+)/).map((piece, at) => {
    const isScript = at % 2 === 1;
    const wanted = !isScript ? 0 : /[₀-₉]/.test(piece) ? 0.2 * size : -0.35 * size;
    if (piece === '' || (!isScript && shift === 0)) return escaped(piece);
    const attributes = { dy: wanted - shift, 'font-size': isScript && 0.72 * size };
    shift = wanted;
    return tag('tspan', attributes, escaped(isScript ? piece.normalize('NFKC') : piece));
  });
  return pieces.join('');
}

/** Keeps what is painted as SVG. It needs no browser. */
export class SvgSurface implements Surface {
  private readonly parts: (string | Promise<string>)[] = [];
  private readonly clips: string[] = [];

  path({ stroke, fill, width = 1, dash, cap }: Ink, trace: (pen: Pen) => void): void {
    const steps: string[] = [];
    trace({
      moveTo: (x, y) => steps.push(`M ${short(x)} ${short(y)}`),
      lineTo: (x, y) => steps.push(`L ${short(x)} ${short(y)}`),
      closePath: () => steps.push('Z'),
    });
    if (steps.length === 0) return;
    const line = stroke && { 'stroke-width': width, 'stroke-dasharray': dash?.join(' '), 'stroke-linecap': cap };
    this.parts.push(tag('path', { ...paint('fill', fill), ...paint('stroke', stroke), ...line, d: steps.join(' ') }));
  }

  text(text: string, x: number, y: number, { colour, size, align, isTurned }: Lettering): void {
    const transform = isTurned && `rotate(-90 ${short(x)} ${short(y)})`;
    const attributes = { x, y: y + BASELINE * size, transform, 'font-size': size, 'text-anchor': align };
    this.parts.push(tag('text', { ...attributes, ...paint('fill', colour) }, withScripts(text, size)));
  }

  widthOf(text: string, size: number): number {
    return [...text].reduce(
      (sum, letter) => sum + ROOM * size * (WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 0.56),
      0,
    );
  }

  image(pixels: Pixels, { left, top, width, height }: Rectangle): void {
    const transform = `matrix(${Math.sign(width)} 0 0 ${Math.sign(height)} ${short(left)} ${short(top)})`;
    const place = { transform, width: Math.abs(width), height: Math.abs(height), preserveAspectRatio: 'none' };
    this.parts.push(pngAddress(pixels).then((address) => tag('image', { ...place, 'xlink:href': address })));
  }

  clipped({ left: x, top: y, width, height }: Rectangle, paintWithin: () => void): void {
    const shape = tag('rect', { x, y, width, height });
    const index = this.clips.includes(shape) ? this.clips.indexOf(shape) : this.clips.push(shape) - 1;
    this.parts.push(`<g clip-path="url(#clip${index})">`);
    paintWithin();
    this.parts.push('</g>');
  }

  async document(width: number, height: number, font: string, description: string): Promise<string> {
    const clips = this.clips.map((shape, index) => tag('clipPath', { id: `clip${index}` }, shape));
    const content = [
      tag('desc', {}, escaped(description)),
      tag('defs', {}, clips.join('')),
      ...(await Promise.all(this.parts)),
    ];
    const attributes = {
      xmlns: 'http://www.w3.org/2000/svg',
      'xmlns:xlink': 'http://www.w3.org/1999/xlink',
      width,
      height,
      viewBox: `0 0 ${short(width)} ${short(height)}`,
      'font-family': font,
      fill: 'none',
      'fill-rule': 'evenodd',
      'stroke-linejoin': 'bevel',
    };
    return `${tag('svg', attributes, `\n${content.join('\n')}\n`)}\n`;
  }
}
