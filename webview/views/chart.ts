// One quantity over two sweeps.

import type { SweepChart } from '../../src/views/sweep-results';
import type { Cells, Curve, Drawing } from '../charts/drawing';
import { nearestIndex } from '../charts/readout';
import { describeRange, rangeOf } from '../charts/series';
import { formatNumber } from '../format';

const SHADES = {
  growth: ['neutral', 'warm', 'warm-end'],
  plain: ['ramp-0', 'ramp-1', 'ramp-2', 'ramp-3', 'ramp-4'],
};
/** Pixels along each axis. Each takes its nearest run, since the values of a list are not equally spaced. */
const PIXELS = 360;

export function chartDrawing({ name, axes, cells, edges }: SweepChart): Drawing {
  const [x, y] = axes.map(({ name: title, values }) => {
    const sorted = values.toSorted((a, b) => a - b);
    const [first, last] = [sorted[0], sorted.at(-1)!];
    const margins = sorted.length > 1 ? [sorted[1] - first, last - sorted.at(-2)!] : [1, 1];
    return { title, min: first - margins[0] / 2, max: last + margins[1] / 2 };
  });
  const [columns, rows] = [x, y].map(({ min, max }, axis) =>
    Int32Array.from({ length: PIXELS }, (_, at) =>
      nearestIndex(axes[axis].values, min + ((at + 1 / 2) / PIXELS) * (max - min)),
    ),
  );
  const width = axes[0].values.length;
  const { min, max } = rangeOf([cells]);
  const bar = {
    title: name,
    min: edges || !(min < max) ? Math.min(0, min) : min,
    max: max > 0 || min < max ? max : 1,
    shades: SHADES[edges ? 'growth' : 'plain'],
  };
  const levels = new Float32Array(PIXELS ** 2).map((_, at) => {
    const share = (cells[rows[Math.floor(at / PIXELS)] * width + columns[at % PIXELS]] - bar.min) / (bar.max - bar.min);
    // The weakest growth must not look like none.
    return (bar.shades.length - 1) * (edges && share > 0 ? 0.12 + 0.88 * share : share);
  });
  const shading: Cells = {
    kind: 'cells',
    x: [x.min, x.max],
    y: [y.min, y.max],
    columns: PIXELS,
    levels,
    shades: bar.shades,
  };
  return {
    x,
    y,
    marks: [shading, ...(edges ?? []).map((edge): Curve => ({ kind: 'line', ...edge, colour: 'ink', size: 1.25 }))],
    legend: edges && [
      { label: 'stable', colour: 'neutral', shape: 'area' },
      { label: 'unstable', colour: 'warm', shape: 'area' },
      { label: 'edge', colour: 'ink', shape: 'line' },
    ],
    colourBar: bar,
    description: `Over ${x.title} and ${y.title}: ${describeRange(name, cells)}.`,
    read: (across, up) =>
      `${name} = ${formatNumber(cells[nearestIndex(axes[1].values, up) * width + nearestIndex(axes[0].values, across)], 5)}`,
  };
}
