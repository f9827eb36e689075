import type { Layer, StabilityPicture } from '../../src/analysis/linear/picture';
import type { Plane, Quantity, Region, Window } from '../../src/analysis/linear/region';
import { formatNumber, powerOfTen } from '../format';
import { contours } from '../../src/numerics/contour';
import type { Area, Axis, Cells, Curve, Drawing, LegendEntry, Mark } from './drawing';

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
const WEAK_RADIUS = 1.01;

/** Sizes are shown from 10^-DECADES to 1. Not far below, the arccosine is rounding. */
const DECADES = 6;
/** The cells from one dot of an overlay to the next. */
const STIPPLE = 6;
const RAMP = ['ramp-0', 'ramp-1', 'ramp-2', 'ramp-3', 'ramp-4'];
const OUTLINE = 'ink';
const GROWING = 'series-3';

function kindLevels({ kinds, values }: Region): Float32Array {
  return Float32Array.from(kinds, (kind, at) =>
    kind === 0 ? NaN : kind - 1 === UNSTABLE && values.stability[at] < WEAK_RADIUS ? WEAK : kind - 1,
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

/**
 * The closed lines round some cells. They pass between the same cells as the cells' own edges would, at the place
 * where the spectral radius passes `radius`. If it does not, a blur of the cells says where, which takes out the stairs.
 */
function boundaryOf(
  { columns, rows, values }: Region,
  { left, right, bottom, top }: Window,
  isInside: (cell: number) => boolean,
  radius: number,
): Pick<Curve, 'x' | 'y'> {
  // A rim repeats the outer cells and a second one is outside, so the lines close out of sight.
  const [width, height] = [columns + 4, rows + 4];
  const within = (at: number, count: number): number => Math.max(0, Math.min(count - 1, at - 2));
  const cellAt = (at: number): number => within(Math.floor(at / width), rows) * columns + within(at % width, columns);
  const inside = new Uint8Array(width * height).map((_, at) => Number(isInside(cellAt(at))));
  const inRow = (at: number): number => inside[at - 1] + 2 * inside[at] + inside[at + 1];
  const levels = Float32Array.from(inside, (isIn, at) => {
    if (at % width === 0 || at % width === width - 1 || at < width || at >= width * (height - 1)) return -1;
    const blurred = (inRow(at - width) + 2 * inRow(at) + inRow(at + width)) / 16 - 1 / 2;
    return isIn ? Math.max(blurred, 0.05) : Math.min(blurred, -0.05);
  });
  const cut = (from: number, to: number): number => {
    const [one, other] = [from, to].map((at) => values.stability[cellAt(at)] - radius);
    // In a periodic region the radius is 1 throughout, and says nothing of the distance.
    const passes = one * other < 0 && Math.abs(Math.min(one, other) + radius - 1) > 1e-6;
    return passes ? one / (one - other) : levels[from] / (levels[from] - levels[to]);
  };
  const points = contours(levels, width, cut).flatMap((line) => [...line, [NaN, NaN]]);
  return {
    x: points.map(([column]) => left + ((right - left) * (column - 1.5)) / columns),
    y: points.map(([, row]) => bottom + ((top - bottom) * (row - 1.5)) / rows),
  };
}

/** Round the cells in which nothing grows. */
function outlineOf(region: Region, window: Window): Curve {
  const isStable = (cell: number): boolean => region.kinds[cell] > 0 && region.kinds[cell] - 1 !== UNSTABLE;
  return { kind: 'line', ...boundaryOf(region, window, isStable, 1), colour: OUTLINE, size: 1.2 };
}

/** Each kind is painted under all that follow it, so that no seam shows between them. */
function areasOf(region: Region, window: Window, levels: Float32Array): Area[] {
  const order = [UNSTABLE, WEAK, 1, 0].filter((level) => levels.includes(level));
  return order.map((level, at) => ({
    kind: 'area',
    colour: KINDS[level].colour,
    ...boundaryOf(region, window, (cell) => order.indexOf(levels[cell]) >= at, level === WEAK ? WEAK_RADIUS : 1),
  }));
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
  const bands = layers.flatMap(({ region }, at) => {
    const [top, bottom] = [y.max - at * height, y.max - (at + 1) * height];
    const areas = areasOf(region, { ...window, top, bottom }, levels[at]);
    return areas.map((area) => ({ ...area, y: Array.from(area.y, (up) => Math.max(bottom, Math.min(top, up))) }));
  });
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
    dash: at === 0 ? undefined : [6, 3],
  }));
  const modes = modesOf(layers[0], view, isRadius ? 1 : y.min);
  const names = curves.map(({ name, colour }, at): LegendEntry => ({
    label: layers.length > 1 ? `${name} (${at ? 'lower' : 'upper'} band)` : name!,
    colour,
    shape: at ? 'dashes' : 'line',
  }));
  return {
    x: { title: AXES.interval[0], min: view.left, max: view.right },
    y,
    marks: [...bands, ...curves, ...modes.marks],
    legend: [...names, ...kindLegend(levels), ...modes.legend],
  };
}

function planeDrawing(
  { plane, layers, window }: StabilityPicture,
  quantity: Quantity,
  view: Window,
): Omit<Drawing, 'description'> {
  const [{ region, method }, second] = layers;
  const kinds = kindLevels(region);
  const isMap = quantity !== 'stability';
  const sizes = (): Float32Array =>
    magnitudes(region.values[quantity]).map((size) => (1 + size / DECADES) * (RAMP.length - 1));
  const ground = isMap
    ? [cellsOf(region, window, sizes(), RAMP)]
    : [...areasOf(region, window, kinds), outlineOf(region, window)];
  const own: LegendEntry = isMap
    ? { label: `${quantity} of ${method}`, colour: RAMP[2], shape: 'area' }
    : { label: method, colour: OUTLINE, shape: 'line' };
  const modes = modesOf(layers[0], view);
  const overlay: LegendEntry[] = second
    ? [{ label: `${second.method}, stable where dotted`, colour: OUTLINE, shape: 'dashes' }]
    : [];
  const aspect = (view.right - view.left) / (view.top - view.bottom);
  return {
    x: { title: AXES[plane][0], min: view.left, max: view.right },
    y: { title: AXES[plane][1], min: view.bottom, max: view.top },
    equalAxes: plane === 'complex' && aspect > 1 / 3 && aspect < 3 ? 'shrink' : undefined,
    marks: [
      ...ground,
      ...(second ? [{ ...outlineOf(second.region, window), dash: [5, 3] }, stippleOf(second.region, window)] : []),
      ...modes.marks,
    ],
    legend: [own, ...(isMap ? [] : kindLegend([kinds])), ...overlay, ...modes.legend],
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
