import type { Layer, StabilityPicture } from '../../src/analysis/linear/picture';
import type { Plane, Quantity, Region, Window } from '../../src/analysis/linear/region';
import { formatNumber, powerOfTen } from '../format';
import type { Axis, Cells, Curve, Drawing, LegendEntry, Mark } from './drawing';
import './region.css';

export const QUANTITIES: Record<Quantity, string> = {
  stability: 'Stability region',
  dispersion: 'Dispersion',
  dissipation: 'Dissipation',
};

const AXES: Record<Plane, [string, string]> = {
  perturbed: ['V = (hω)²', 'z = h²ε'],
  interval: ['H = hω', 'spectral radius'],
  complex: ['Re hλ', 'Im hλ'],
  damped: ['v = hω', 'σ = hμ'],
};

/** `Region.kinds` from 1 on, and then the unstable cells that grow by less than a hundredth in a step. */
const KINDS = [
  { label: 'stable', colour: 'stable' },
  { label: 'periodic', colour: 'periodic' },
  { label: 'unstable', colour: 'unstable' },
  { label: 'grows under 1%', colour: 'weak' },
];
const [UNSTABLE, WEAK] = [2, 3];

/** Sizes are shown from 10^-DECADES to 1. Not far below, the arccosine is rounding. */
const DECADES = 6;
/** The cells from one dot of an overlay to the next. */
const STIPPLE = 6;
const RAMP = ['ramp-0', 'ramp-1', 'ramp-2', 'ramp-3', 'ramp-4'];
const OUTLINE = 'ink';
const GROWING = 'series-3';

function kindLevels({ kinds, values }: Region): Float32Array {
  return Float32Array.from(kinds, (kind, at) =>
    kind === 0 ? NaN : kind - 1 === UNSTABLE && values.stability[at] < 1.01 ? WEAK : kind - 1,
  );
}

function cellsOf(
  { columns }: Region,
  { left, right, bottom, top }: Window,
  levels: Float32Array,
  shades: readonly string[],
): Cells {
  return { kind: 'cells', x: [left, right], y: [bottom, top], columns, levels, shades };
}

/** The edges between cells that are unstable and cells that are not, joined through their midpoints. */
function outlineOf({ columns, rows, kinds }: Region, { left, right, bottom, top }: Window): Curve {
  const [x, y]: number[][] = [[], []];
  for (let row = 0; row + 1 < rows; row++) {
    for (let column = 0; column + 1 < columns; column++) {
      const at = row * columns + column;
      const corners = [kinds[at], kinds[at + 1], kinds[at + columns + 1], kinds[at + columns]];
      if (corners.includes(0)) continue;
      const cut = [0, 1, 2, 3].filter(
        (side) => (corners[side] - 1 === UNSTABLE) !== (corners[(side + 1) % 4] - 1 === UNSTABLE),
      );
      cut.forEach((side, count) => {
        x.push(left + ((right - left) * (column + [1, 1.5, 1, 0.5][side])) / columns, ...(count % 2 ? [NaN] : []));
        y.push(bottom + ((top - bottom) * (row + [0.5, 1, 1.5, 1][side])) / rows, ...(count % 2 ? [NaN] : []));
      });
    }
  }
  return { kind: 'line', x, y, colour: OUTLINE, size: 1.2 };
}

/** Dots where nothing grows, which tell the inside of an outline. */
function stippleOf({ columns, rows, kinds }: Region, { left, right, bottom, top }: Window): Curve {
  const cells = [...kinds.keys()].filter(
    (at) =>
      kinds[at] > 0 &&
      kinds[at] - 1 !== UNSTABLE &&
      (at % columns) % STIPPLE === 2 &&
      Math.floor(at / columns) % STIPPLE === 2,
  );
  const x = cells.map((at) => left + ((right - left) * ((at % columns) + 0.5)) / columns);
  const y = cells.map((at) => bottom + ((top - bottom) * (Math.floor(at / columns) + 0.5)) / rows);
  return { kind: 'dots', x, y, colour: OUTLINE, size: 1.5 };
}

/** The problem's modes under the first method, at the height `level` if the plane has none of its own. */
function modesOf(
  { outlook }: Layer,
  { left, right }: Window,
  level?: number,
): { marks: Mark[]; legend: LegendEntry[] } {
  const groups = [false, true]
    .map((grows) => ({ grows, modes: outlook?.marks.filter((mark) => mark.grows === grows) ?? [] }))
    .filter(({ modes }) => modes.length > 0);
  return {
    marks: groups.flatMap(({ grows, modes }) => {
      const dots = { kind: 'dots', x: modes.map(({ x }) => x), y: modes.map(({ y }) => level ?? y) } as const;
      return [
        { ...dots, colour: 'paper', size: grows ? 12 : 9 },
        { ...dots, colour: grows ? GROWING : 'ink', size: grows ? 9 : 6.5 },
      ];
    }),
    legend: groups.map(({ grows, modes }) => ({
      label:
        (grows ? 'growing modes' : 'modes') +
        (modes.some(({ x }) => x < left || x > right) ? ', some out of view' : ''),
      colour: grows ? GROWING : 'ink',
      shape: 'dot',
    })),
  };
}

function kindLegend(levels: readonly Float32Array[]): LegendEntry[] {
  return KINDS.filter((_, level) => levels.some((cells) => cells.includes(level))).map((kind) => ({
    ...kind,
    shape: 'area',
  }));
}

function magnitudes(values: Float32Array): Float32Array {
  return values.map((value) => Math.max(-DECADES, Math.min(0, Math.log10(Math.abs(value)))));
}

/** Curves over H, with the kinds of each method as a band behind them. */
function intervalDrawing(
  { layers, window }: StabilityPicture,
  quantity: Quantity,
  view: Window,
): Omit<Drawing, 'description'> {
  const isRadius = quantity === 'stability';
  const y: Axis = isRadius
    ? { title: AXES.interval[1], min: 0, max: 2 }
    : { title: `|${quantity}|`, min: -DECADES, max: 0, isLogarithmic: true, tickStep: 2 };
  const height = (y.max - y.min) / layers.length;
  const levels = layers.map(({ region }) => kindLevels(region));
  const bands = layers.map(({ region }, at) =>
    cellsOf(
      region,
      { ...window, top: y.max - at * height, bottom: y.max - (at + 1) * height },
      levels[at],
      KINDS.map(({ colour }) => colour),
    ),
  );
  const curves = layers.map(({ method, region: { columns, values } }, at): Curve => ({
    kind: 'line',
    name: method,
    x: Float64Array.from(
      { length: columns },
      (_, column) => window.left + ((window.right - window.left) * (column + 0.5)) / columns,
    ),
    y: isRadius ? values.stability : magnitudes(values[quantity]),
    colour: at === 0 ? 'ink' : 'series-4',
    size: 2,
  }));
  const modes = modesOf(layers[0], view, isRadius ? 1 : y.min);
  const names = curves.map(({ name, colour }, at): LegendEntry => ({
    label: `${name} (${at ? 'lower' : 'upper'} band)`,
    colour,
    shape: 'line',
  }));
  return {
    x: { title: AXES.interval[0], min: view.left, max: view.right },
    y,
    marks: [...bands, ...curves, ...modes.marks],
    legend: [...kindLegend(levels), ...(layers.length > 1 ? names : []), ...modes.legend],
  };
}

function planeDrawing(
  { plane, layers, window }: StabilityPicture,
  quantity: Quantity,
  view: Window,
): Omit<Drawing, 'description'> {
  const [{ region }, second] = layers;
  const kinds = kindLevels(region);
  const isMap = quantity !== 'stability';
  const cells = isMap
    ? cellsOf(
        region,
        window,
        magnitudes(region.values[quantity]).map((size) => (1 + size / DECADES) * (RAMP.length - 1)),
        RAMP,
      )
    : cellsOf(
        region,
        window,
        kinds,
        KINDS.map(({ colour }) => colour),
      );
  const modes = modesOf(layers[0], view);
  const overlay: LegendEntry[] = second
    ? [{ label: `${second.method}, stable where dotted`, colour: OUTLINE, shape: 'line' }]
    : [];
  const aspect = (view.right - view.left) / (view.top - view.bottom);
  return {
    x: { title: AXES[plane][0], min: view.left, max: view.right },
    y: { title: AXES[plane][1], min: view.bottom, max: view.top },
    equalAxes: plane === 'complex' && aspect > 1 / 3 && aspect < 3 ? 'shrink' : undefined,
    marks: [
      cells,
      ...(second ? [outlineOf, stippleOf].map((mark) => mark(second.region, window)) : []),
      ...modes.marks,
    ],
    legend: [...(isMap ? [] : kindLegend([kinds])), ...overlay, ...modes.legend],
    colourBar: isMap ? { title: 'size', min: 10 ** -DECADES, max: 1, shades: RAMP } : undefined,
    read(x, y) {
      const column = Math.floor((region.columns * (x - window.left)) / (window.right - window.left));
      const at =
        column + region.columns * Math.floor((region.rows * (y - window.bottom)) / (window.top - window.bottom));
      if (column < 0 || column >= region.columns || !(kinds[at] >= 0)) return '';
      const value = region.values[quantity][at];
      if (!isMap) return `${KINDS[kinds[at]].label}, spectral radius ${formatNumber(value, 6)}`;
      if (Number.isNaN(value)) return 'no oscillation';
      return Math.abs(value) < 10 ** -DECADES
        ? `${quantity} below ${powerOfTen(-DECADES)}`
        : `${quantity} ${formatNumber(value)}`;
    },
  };
}

/** `view` is ahead of the picture's window while a zoom is being computed. */
export function regionDrawing(picture: StabilityPicture, quantity: Quantity, view = picture.window): Drawing {
  const drawing = (picture.plane === 'interval' ? intervalDrawing : planeDrawing)(picture, quantity, view);
  const [{ method, outlook, region }] = picture.layers;
  const kinds = kindLegend([kindLevels(region)]).map(({ label }) => label);
  const range = ({ title, min, max }: Axis): string => `${title} from ${formatNumber(min)} to ${formatNumber(max)}`;
  const description = `${method} ${picture.caption}, for ${range(drawing.x)} and ${range(drawing.y)}: ${kinds.join(', ')}.`;
  return { ...drawing, description: `${description} ${outlook?.sentence ?? ''}` };
}
