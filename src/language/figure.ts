import { shortened } from '../text/words';
import type { Range, TextEdit } from './diagnostic';
import { lineAdded, replace } from './edits';
import { refuse } from './refusal';
import { closest } from './spelling';
import { parse } from './syntax/parse';
import type { Setting } from './syntax/tree';

export interface AxisStyle {
  readonly label?: string;
  readonly limits?: readonly [number, number];
  readonly scale?: 'log' | 'linear';
}

/** What `figure:` sets. */
export interface FigureStyle {
  readonly x?: AxisStyle;
  readonly y?: AxisStyle;
  /** The width and the height on paper, in centimetres. */
  readonly size?: readonly [number, number];
  /** Of a curve in space: the azimuth and the elevation of the eye, in degrees. */
  readonly turn?: readonly [number, number];
  /** Of a spectrum. */
  readonly isHertz?: boolean;
}

/** The second figure of one name is `solution 2`. */
export const FIGURE_NAMES: readonly string[] = [
  ...['solution', 'energy', 'balance', 'change', 'exact', 'law', 'phase', 'section', 'waves', 'profile', 'spectrum'],
  ...['sweep', 'shooting', 'harmonics', 'multipliers', 'control', 'stability', 'dispersion', 'dissipation'],
  ...['branches', 'picked', 'lyapunov'],
  ...['error-evaluations', 'error-seconds', 'error-step', 'error-energy'],
];

/** In centimetres. Below the least, the labels leave no room for the plot. */
export const FIGURE_SIZE = { least: 4, most: 100 };

const NUMBER = String.raw`([-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?)`;
const SIZE = new RegExp(String.raw`^size ${NUMBER} by ${NUMBER} ?(cm|mm|in)$`);
const TURN = new RegExp(`^turn ${NUMBER} ${NUMBER}$`);
const AXIS_PART = new RegExp(String.raw` (?:"([^"]*)"|${NUMBER} ?\.\. ?${NUMBER}|(log|linear)\b)`, 'gy');
const CENTIMETRES = { cm: 1, mm: 0.1, in: 2.54 };

function readAxis(part: string, range: Range): AxisStyle | undefined {
  const matches = [...part.slice(1).matchAll(AXIS_PART)];
  if (!/^[xy] /.test(part) || matches.map(([all]) => all).join('') !== part.slice(1)) return undefined;
  let axis: AxisStyle = {};
  for (const [, label, from, to, scale] of matches) {
    if (scale) axis = { ...axis, scale: scale as AxisStyle['scale'] };
    else axis = from ? { ...axis, limits: [Number(from), Number(to)] } : { ...axis, label };
  }
  const [from, to] = axis.limits ?? [1, 2];
  if (!(from < to && Number.isFinite(to - from))) refuse('bad-setting', range, 'The limits of an axis must rise.');
  if (axis.scale === 'log' && from <= 0) refuse('bad-setting', range, 'A logarithmic axis has positive limits.');
  return axis;
}

function readPart(part: string, range: Range): FigureStyle {
  const [size, turn, axis] = [SIZE.exec(part), TURN.exec(part), readAxis(part, range)];
  if (axis) return { [part[0]]: axis };
  if (turn) return { turn: [Number(turn[1]), Number(turn[2])] };
  if (part === 'Hz') return { isHertz: true };
  if (!size) {
    const forms = 'x "label" 0 .. 10 log, the same for y, size 12 by 8 cm, turn 30 20, and Hz';
    refuse('bad-setting', range, `"${shortened(part)}" is no part of a figure. The parts are ${forms}.`);
  }
  const [width, height] = [1, 2].map((at) => Number(size[at]) * CENTIMETRES[size[3] as keyof typeof CENTIMETRES]);
  const { least, most } = FIGURE_SIZE;
  if (Math.min(width, height) < least || Math.max(width, height) > most)
    refuse('bad-setting', range, `Each side of a figure is from ${least} to ${most} cm long.`);
  return { size: [width, height] };
}

/** Between commas that are not in a label. */
function partsOf(text: string): string[] {
  const parts = text.match(/(?:"[^"]*"?|[^,"])+/g) ?? [];
  return parts.map((part) => part.trim().replace(/"[^"]*"|\s+/g, (piece) => (piece[0] === '"' ? piece : ' ')));
}

function idIn(text: string): string {
  return (partsOf(text)[0] ?? '').replace(/ 1$/, '');
}

/** The value of `figure: phase, x "angle" -4 .. 4, y log, size 12 by 8 cm`. */
export function readFigure(text: string, range: Range): { id: string; style: FigureStyle } {
  const id = idIn(text);
  const name = id.replace(/ \d+$/, '');
  if (!FIGURE_NAMES.includes(name)) {
    const meant = closest(name, FIGURE_NAMES);
    const advice = meant ? `Did you mean ${meant}?` : 'Write, for example, figure: solution, y "height" 0 .. 2.';
    refuse('bad-setting', range, `figure: begins with the name of a figure, and then a comma. ${advice}`);
  }
  const parts = partsOf(text).slice(1);
  return { id, style: Object.assign({}, ...parts.map((part) => readPart(part, range))) };
}

function partsFor({ x, y, size, turn, isHertz }: FigureStyle): string[] {
  const axes = Object.entries({ x, y }).map(([name, { label, limits, scale } = {}]) => {
    const quoted = label && `"${label.replaceAll('"', '″').replace(/\s/g, ' ')}"`;
    const words = [quoted, limits?.join(' .. '), scale].filter(Boolean);
    return words.length > 0 && [name, ...words].join(' ');
  });
  const others = [size && `size ${size.join(' by ')} cm`, turn && `turn ${turn.join(' ')}`, isHertz && 'Hz'];
  return [...axes, ...others].filter((part) => typeof part === 'string');
}

/** The edit after which a file gives a figure this style. */
export function figureEdits({ text, id, style }: { text: string; id: string; style: FigureStyle }): TextEdit[] {
  const old = parse(text).tree.statements.find(
    (one): one is Setting =>
      one.kind === 'setting' && one.name === 'figure' && one.value.form === 'text' && idIn(one.value.text) === id,
  );
  const parts = partsFor(style);
  const line = parts.length > 0 ? `figure: ${[id, ...parts].join(', ')}` : '';
  return old ? [replace(old, line)] : line ? [lineAdded(text, line)] : [];
}
