import type { Orbit, Stability } from '../../src/analysis/findings';
import type { Axis, Card, Curve } from '../charts/drawing';
import { extentOf, legendOf, rangeOf } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { formatComplex, formatNumber } from '../format';

export const STABILITY_COLOURS = { stable: 'series-0', neutral: 'series-2', unstable: 'series-3' } as const;

/** Further below the largest harmonic there is only rounding. */
const DECADES = 13;
const LEAST_HARMONICS = 8;
/** A huge multiplier would shrink the unit circle to a dot. The heading gives it. */
const isInSight = (part: number): boolean => Math.abs(part) < 8;
const CIRCLE = Array.from({ length: 181 }, (_, at) => (Math.PI * at) / 90);

export function harmonicsCard({ harmonics }: Orbit): Card {
  const card = { name: 'harmonics', heading: 'Harmonics' };
  const largest = rangeOf(harmonics.map(({ amplitudes }) => amplitudes)).max;
  if (!(largest > 1e-60)) return { ...card, note: 'The periodic solution is zero throughout.' };
  const top = Math.ceil(Math.log10(largest) + 0.2);
  const isSeen = (amplitude: number): boolean => Math.log10(amplitude) > top - DECADES;
  const seen = harmonics.map(({ amplitudes }) => amplitudes.flatMap((amplitude, k) => (isSeen(amplitude) ? k : [])));
  const logarithms = seen.map((multiples, at) => multiples.map((k) => Math.log10(harmonics[at].amplitudes[k])));
  const y: Axis = { title: 'amplitude', isLogarithmic: true, min: Math.floor(rangeOf(logarithms).min - 1), max: top };
  const last = Math.max(LEAST_HARMONICS, ...seen.flat()) + 1;
  const marks = seen.flatMap((multiples, at): Curve[] => {
    // The stems of several positions stand side by side.
    const x = multiples.map((k) => k + (0.6 * (at - (seen.length - 1) / 2)) / seen.length);
    const colour = seriesColour(at);
    const stems = { x: x.flatMap((k) => [k, k, NaN]), y: logarithms[at].flatMap((height) => [y.min, height, NaN]) };
    return [
      { kind: 'line', ...stems, colour, size: 1 },
      { kind: 'dots', x, y: logarithms[at], colour, size: 5 },
    ];
  });
  const valuesAt = (k: number): string =>
    harmonics.map(({ name, amplitudes }) => `${name} ${formatNumber(amplitudes[k] ?? 0, 6)}`).join(', ');
  const strongest = ({ name, amplitudes }: Orbit['harmonics'][number]): string =>
    `${name} is strongest in harmonic ${amplitudes.indexOf(Math.max(...amplitudes))}.`;
  return {
    ...card,
    drawing: {
      x: {
        title: 'multiple of 2π/T',
        min: -0.6,
        max: last,
        tickStep: [1, 2, 5].find((step) => last <= 10 * step) ?? 10,
      },
      y: { ...y, tickStep: y.max - y.min > 6 ? 4 : 1 },
      marks,
      legend: legendOf(harmonics.map(({ name }) => name)),
      description: harmonics.map(strongest).join(' '),
      read: (x) => `harmonic ${Math.max(0, Math.round(x))}: ${valuesAt(Math.max(0, Math.round(x)))}`,
    },
  };
}

function nearest(points: Orbit['multipliers'], across: number, up: number): readonly number[] {
  return points.reduce((a, b) => (Math.hypot(b[0] - across, b[1] - up) < Math.hypot(a[0] - across, a[1] - up) ? b : a));
}

/** Of an equilibrium, the fastest growing first. */
export function eigenvaluesCard(eigenvalues: Orbit['multipliers'], stability: Stability, heading: string): Card {
  const [x, y] = [0, 1].map((part) => eigenvalues.map((eigenvalue) => eigenvalue[part]));
  const reach = Math.max(...x.map(Math.abs), ...y) / 4;
  return {
    name: 'multipliers',
    heading,
    detail: `largest real part ${formatNumber(x[0], 4)}`,
    drawing: {
      x: { title: 'real part', ...extentOf([x, [-reach, reach]]) },
      y: { title: 'imaginary part', ...extentOf([y, [-reach, reach]]) },
      marks: [
        { kind: 'rules', x: [0], colour: 'quiet' },
        { kind: 'dots', x, y, colour: STABILITY_COLOURS[stability], size: x.length > 20 ? 5 : 8 },
      ],
      description: `The equilibrium is ${stability}: the first eigenvalue is ${formatComplex(eigenvalues[0])}.`,
      read: (across, up) => formatComplex(nearest(eigenvalues, across, up)),
    },
  };
}

export function multipliersCard({ multipliers, stability }: Pick<Orbit, 'multipliers' | 'stability'>): Card {
  const largest = Math.hypot(...multipliers[0]);
  const [x, y] = [0, 1].map((part) => multipliers.map((multiplier) => multiplier[part]));
  return {
    name: 'multipliers',
    heading: 'Floquet multipliers',
    detail: `largest modulus ${formatNumber(largest, 6)}`,
    drawing: {
      x: { title: 'real part', ...extentOf([x.filter(isInSight), [-1, 1]]) },
      y: { title: 'imaginary part', ...extentOf([y.filter(isInSight), [-1, 1]]) },
      equalAxes: 'widen',
      marks: [
        { kind: 'line', x: CIRCLE.map(Math.cos), y: CIRCLE.map(Math.sin), colour: 'quiet', size: 1 },
        { kind: 'dots', x, y, colour: STABILITY_COLOURS[stability], size: multipliers.length > 20 ? 5 : 8 },
      ],
      description: `The orbit is ${stability}: the largest multiplier is ${formatComplex(multipliers[0])}.`,
      read: (across, up) => formatComplex(nearest(multipliers, across, up)),
    },
  };
}
