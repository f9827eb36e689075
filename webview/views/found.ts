import type { Findings, Orbit, Policy, Shot } from '../../src/analysis/findings';
import type { Outline } from '../../src/views/outline';
import type { Axis, Card, Curve, LegendEntry } from '../charts/drawing';
import { extentOf, legendOf, rangeOf, sharedTitle } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { formatCount, formatNumber } from '../format';
import { summaryOf } from '../state';
import type { Store } from '../store';
import { timeAxis } from './time-axis';
import { awaited, joined, type Plots } from './view';

// What shoot:, period: and a control problem have found.

export const STABILITY_COLOURS = { stable: 'series-0', neutral: 'series-2', unstable: 'series-3' } as const;

/** Further below the largest harmonic there is only rounding. */
const DECADES = 13;
const LEAST_HARMONICS = 8;
const MOST_SWITCHES_NAMED = 4;
const CIRCLE = Array.from({ length: 181 }, (_, at) => (Math.PI * at) / 90);

function switchesIn({ switches }: Policy): string {
  if (switches.length > MOST_SWITCHES_NAMED) return `${switches.length} switches`;
  const times = switches.map((time) => formatNumber(time, 6)).join(', ');
  return switches.length === 0 ? 'no switch' : `${switches.length === 1 ? 'a switch' : 'switches'} at t = ${times}`;
}

/** The result in a line, and how well it is known. */
export function headlineOf({ shot, orbit, policy }: Findings, isFinished: boolean): [string, string] | undefined {
  if (!isFinished) return undefined;
  if (shot) return [`${shot.name} = ${formatNumber(shot.value, 12)}`, `error ≈ ${formatNumber(shot.error ?? NaN, 1)}`];
  if (orbit) {
    const { stability, amplitude, nodes, gap } = orbit;
    const how = joined(nodes ? formatCount(nodes, 'Fourier node') : 'by shooting', `closes to ${formatNumber(gap, 1)}`);
    return [`${stability[0].toUpperCase()}${stability.slice(1)} orbit of amplitude ${formatNumber(amplitude, 6)}`, how];
  }
  if (!policy) return undefined;
  const gap = Math.abs((policy.checkedObjective ?? NaN) - policy.objective);
  const check = Number.isNaN(gap) ? 'not checked' : `an independent integration differs by ${formatNumber(gap, 1)}`;
  return [`${policy.name} = ${formatNumber(policy.objective, 12)}`, check];
}

function shotCard({ name, value, error, condition, tried: { values, misses } }: Shot): Card {
  const card = { name: 'shooting', heading: `The miss of ${condition}` };
  if (values.length < 2) return { ...card, note: 'Too few trials reached the end time.' };
  const isFound = typeof error === 'number';
  const x = { title: name, ...rangeOf([values]) };
  const root: Curve[] = isFound ? [{ kind: 'dots', x: [value], y: [0], colour: 'series-3', size: 9 }] : [];
  const legend: LegendEntry[] = [{ label: 'trials', colour: seriesColour(0), shape: 'dot' }];
  return {
    ...card,
    detail: 'left side less right, at the end time',
    drawing: {
      x,
      y: { title: 'miss', ...extentOf([misses, [0]]) },
      marks: [
        { kind: 'line', x: [x.min, x.max], y: [0, 0], colour: 'axis', size: 1 },
        { kind: 'line', name: 'miss', x: values, y: misses, colour: seriesColour(0), size: 1 },
        { kind: 'dots', x: values, y: misses, colour: seriesColour(0), size: 5 },
        ...root,
      ],
      legend: isFound ? [...legend, { label: 'root', colour: 'series-3', shape: 'dot' }] : legend,
      description: isFound ? `It is zero at ${name} = ${formatNumber(value, 9)}.` : 'No root was found.',
    },
  };
}

function harmonicsCard({ harmonics }: Orbit): Card {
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

function multipliersCard({ multipliers, stability }: Orbit): Card {
  const largest = Math.hypot(...multipliers[0]);
  const [x, y] = [0, 1].map((part) => multipliers.map((multiplier) => multiplier[part]));
  const written = ([real, imaginary]: readonly number[]): string =>
    formatNumber(real, 6) +
    (imaginary ? ` ${imaginary < 0 ? '−' : '+'} ${formatNumber(Math.abs(imaginary), 6)} i` : '');
  const nearest = (across: number, up: number): readonly number[] =>
    multipliers.reduce((a, b) => (Math.hypot(b[0] - across, b[1] - up) < Math.hypot(a[0] - across, a[1] - up) ? b : a));
  return {
    name: 'multipliers',
    heading: 'Floquet multipliers',
    detail: `largest modulus ${formatNumber(largest, 6)}`,
    drawing: {
      x: { title: 'real part', ...extentOf([x, [-1, 1]]) },
      y: { title: 'imaginary part', ...extentOf([y, [-1, 1]]) },
      equalAxes: 'widen',
      marks: [
        { kind: 'line', x: CIRCLE.map(Math.cos), y: CIRCLE.map(Math.sin), colour: 'quiet', size: 1 },
        { kind: 'dots', x, y, colour: STABILITY_COLOURS[stability], size: multipliers.length > 20 ? 5 : 8 },
      ],
      description: `The orbit is ${stability}: the largest multiplier is ${written(multipliers[0])}.`,
      read: (across, up) => written(nearest(across, up)),
    },
  };
}

function controlCard(store: Store, outline: Outline, policy: Policy): Card {
  const { controls, switches } = policy;
  const names = controls.map(({ name }) => name);
  const steps = controls.map(({ name, times, levels }, at): Curve => ({
    kind: 'line',
    name,
    x: levels.flatMap((_, k) => [times[k], times[k + 1]]),
    y: levels.flatMap((level) => [level, level]),
    colour: seriesColour(at + 1),
    size: 2,
  }));
  return {
    name: 'control',
    heading: names.length > 1 ? 'Controls' : 'Control',
    detail: switchesIn(policy),
    drawing: {
      ...timeAxis(store, outline),
      y: { title: sharedTitle(names), ...extentOf(controls.map(({ bounds }) => bounds)) },
      marks: [{ kind: 'rules', x: switches, colour: 'quiet' }, ...steps],
      legend: legendOf(names).map((entry, at) => ({ ...entry, colour: seriesColour(at + 1) })),
      description: `${names.join(', ')} with ${switchesIn(policy)}.`,
    },
  };
}

export function foundPlots(store: Store, heading: string): Plots {
  return {
    reads: ['summary'],
    cards(state, outline) {
      const findings = summaryOf(state)?.findings;
      if (!findings) return awaited('found', heading);
      const { shot, orbit, policy } = findings;
      if (shot) return [shotCard(shot)];
      if (orbit) return [harmonicsCard(orbit), multipliersCard(orbit)];
      return [policy ? controlCard(store, outline, policy) : { name: 'found', heading, note: 'None was found.' }];
    },
  };
}
