import type { Comparison, Equal, Trial } from '../../src/analysis/compare/types';
import type { Axis, Card, Curve, LegendEntry, Mark } from '../charts/drawing';
import { logarithmicAxis, logMagnitudes, onAxis, rangeOf } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { element } from '../dom';
import { formatCount, formatNumber } from '../format';
import { depthsOf } from './overlap';

type Measure = 'evaluations' | 'seconds' | 'step';

const PLOTS: Record<Measure, { heading: string; title: string }> = {
  evaluations: { heading: 'Error against evaluations', title: 'evaluations' },
  seconds: { heading: 'Error against time', title: 'seconds' },
  step: { heading: 'Convergence', title: 'step' },
};

/** In pixels, for each curve that covers another. */
const WIDER = 3;

/** In the colour of the method with this number. */
export function swatchOf(index: number): HTMLElement {
  const swatch = element('span', 'swatch line');
  swatch.style.color = `var(--${seriesColour(index)})`;
  return swatch;
}

function decadeAxis(title: string, logarithms: readonly (readonly number[])[]): Axis {
  const { min, max } = rangeOf(logarithms);
  const [low, high] = min <= max ? [Math.floor(min), Math.floor(max) + 1] : [0, 1];
  return { title, isLogarithmic: true, min: low, max: high, tickStep: high - low > 7 ? 2 : 1 };
}

function slopeList(slopes: readonly (string | undefined)[]): HTMLElement {
  const items = slopes.flatMap((slope, at) => (slope ? element('span', '', swatchOf(at), slope) : []));
  return element('span', 'slopes', 'slopes', ...items);
}

function errorCard({ contestants, reference }: Comparison, measure: Measure, isOnPage: boolean): Card {
  const { heading, title } = PLOTS[measure];
  const across = (trial: Trial): number => Math.log10(trial[measure]);
  const floor = Math.log10(reference.floor);
  const [min, max] = [2 * Math.floor((floor - 0.3) / 2), Math.ceil(Math.log10(reference.scale)) + 1];
  const y: Axis = { title: 'error', isLogarithmic: true, min, max, tickStep: 2 };
  // What a run that diverged has cost says nothing, but its step does.
  const shown = contestants.map(({ trials }) => trials.filter(({ diverged }) => !diverged || measure === 'step'));
  const x = decadeAxis(
    title,
    shown.map((trials) => trials.map(across)),
  );
  const curves = shown.map((trials, at) => ({
    x: trials.map(across),
    y: trials.map(({ error }) => (error === undefined ? NaN : Math.min(max, Math.max(min, Math.log10(error))))),
    colour: seriesColour(at),
  }));
  const depths = depthsOf(curves, x, y);
  const marks = shown.flatMap((trials, at): Mark[] => {
    const [curve, wider] = [curves[at], WIDER * depths[at]];
    const lost = trials.filter(({ diverged }) => diverged).map(across);
    const onTop = { kind: 'dots', x: lost, y: lost.map(() => max) } as const;
    return [
      { ...curve, kind: 'line', size: 1.5 + wider },
      { ...curve, kind: 'dots', size: 5 + wider },
      { ...onTop, colour: curve.colour, size: 9 },
      { ...onTop, colour: 'paper', size: 5 },
    ];
  });
  const slopes = contestants.map(({ measuredOrder }) => (measure === 'step' ? measuredOrder?.toFixed(2) : undefined));
  const hasRings = measure === 'step' && shown.flat().some(({ diverged }) => diverged);
  return {
    name: `error-${measure}`,
    heading,
    detail: hasRings
      ? 'a ring: the run diverged'
      : measure === 'evaluations'
        ? 'dashed: the floor of the reference'
        : undefined,
    controls: isOnPage && slopes.some(Boolean) ? slopeList(slopes) : undefined,
    drawing: {
      x,
      y,
      marks: [{ kind: 'line', x: [x.min, x.max], y: [floor, floor], colour: 'quiet', size: 1, dash: [5, 3] }, ...marks],
      legend: [
        ...legendOf(contestants).map((entry, at) =>
          slopes[at] ? { ...entry, label: `${entry.label}: slope ${slopes[at]}` } : entry,
        ),
        { label: 'floor of the reference', colour: 'quiet', shape: 'dashes' },
        ...(hasRings ? [{ label: 'diverged', colour: 'quiet', shape: 'ring' } as const] : []),
      ],
      description: `The error of ${contestants.map(({ method }) => method).join(', ')} against the ${title}. The table has the numbers.`,
      read(atX, atY) {
        const runs = contestants.flatMap(({ method, trials }) => trials.map((trial) => ({ method, trial })));
        const distance = ({ trial }: (typeof runs)[number]): number =>
          Math.hypot(
            (across(trial) - atX) / (x.max - x.min),
            ((trial.diverged ? max : Math.log10(trial.error!)) - atY) / (max - min),
          );
        const [nearest] = runs.filter((run) => distance(run) < 0.06).sort((a, b) => distance(a) - distance(b));
        if (!nearest) return '';
        const { steps, error } = nearest.trial;
        return `${nearest.method}, ${formatCount(steps, 'step')}: ${error === undefined ? 'diverged' : `error ${formatNumber(error, 2)}`}`;
      },
    },
  };
}

function legendOf(contestants: Comparison['contestants']): LegendEntry[] {
  return contestants.map(({ method }, at) => ({ label: method, colour: seriesColour(at), shape: 'line' }));
}

function energyCard({ contestants, reference, whyNoEnergy }: Comparison, equal: Equal, controls?: HTMLElement): Card {
  const card = { name: 'energy', heading: 'Energy error' };
  if (whyNoEnergy !== undefined) return { ...card, note: whyNoEnergy };
  const runs = contestants.map((contestant) => contestant.equal[equal]);
  const logarithms = runs.map((run) => (run?.energy ? logMagnitudes(run.energy) : new Float64Array(0)));
  // A run that blows up leaves the plot at the top.
  const bounded = logarithms.filter((_, at) => !runs[at]?.diverged);
  const y = logarithmicAxis('|H − H₀|', bounded.some(({ length }) => length > 0) ? bounded : logarithms);
  const curves = contestants.flatMap(({ method }, at): Curve[] => {
    const x = runs[at]?.energy?.t;
    return x
      ? [{ kind: 'line', name: method, x, y: onAxis(logarithms[at], y), colour: seriesColour(at), size: 1.2 }]
      : [];
  });
  const [first] = runs.filter((run) => run && !run.diverged);
  const { start, end } = reference;
  const time: Axis = { title: 't', min: Math.min(start, end), max: Math.max(start, end), reverse: end < start };
  const depths = depthsOf(curves, time, y);
  return {
    ...card,
    controls,
    detail:
      first &&
      (equal === 'step'
        ? `h = ${formatNumber(first.step)}`
        : `about ${formatCount(Number(first.evaluations.toPrecision(2)), 'evaluation')}`),
    drawing: {
      x: time,
      y,
      marks: curves.map((curve, at) => ({ ...curve, size: 1.2 + WIDER * depths[at] })),
      legend: legendOf(contestants),
      description: `The error of the energy over time, at an equal ${equal}. The table has its largest values.`,
    },
  };
}

/** `oscilla plot` has no controls. */
export function comparisonCards(comparison: Comparison, equal: Equal, controls?: HTMLElement): Card[] {
  const errors = (Object.keys(PLOTS) as Measure[]).map((measure) =>
    errorCard(comparison, measure, controls !== undefined),
  );
  return [...errors, energyCard(comparison, equal, controls)];
}
