import type { Picture } from '../../src/worker/page-messages';
import { Figure, type Drawing } from '../charts/figure';
import { decadesOf, logMagnitudes } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { shadeUnreached, timeAxis } from '../charts/time-axis';
import { formatNumber, powerOfTen } from '../format';
import type { View } from './view';

/** The axis of a plot with nothing on it shows where rounding errors would be. */
const ROUNDING_DECADES = { min: -18, max: -12, tickStep: 2 };

function change(drift: number): string {
  if (!Number.isFinite(drift)) return 'not finite';
  return drift === 0 ? 'zero throughout' : `up to ${formatNumber(drift, 2)}`;
}

function drawingOf(picture: Picture): Drawing {
  const { invariants, plot } = picture.run;
  const traces = plot?.invariants ?? [];
  const logarithms = traces.map(logMagnitudes);
  const found = decadesOf(logarithms);
  const decades = found ?? ROUNDING_DECADES;
  const [first] = invariants;
  const isAlone = invariants.length === 1;
  const symbol = isAlone && first.name === 'energy' ? 'H' : first.name;
  const tickLabel = (exponent: number): string => (!found && exponent === decades.min ? '0' : powerOfTen(exponent));
  return {
    x: timeAxis(picture),
    y: { title: isAlone ? `|${symbol} − ${symbol}₀|` : '|change|', ...decades, tickLabel },
    datasets: traces.map(({ t }, index) => ({
      // A logarithmic axis has no zero, so zeros lie on its floor.
      data: Array.from(t, (x, at) => ({ x, y: Math.max(logarithms[index][at], decades.min) })),
      borderColor: seriesColour(index),
      borderWidth: 1.2,
    })),
    legend: (isAlone ? [] : invariants).map(({ name, drift }, index) => ({
      label: `${name}: ${change(drift)}`,
      colour: seriesColour(index),
      shape: 'line',
    })),
    detail: isAlone ? `${change(first.drift)}, with ${symbol}₀ = ${formatNumber(first.start, 6)}` : picture.whyNoEnergy,
    note: found ? undefined : 'The error is exactly zero throughout.',
    description: invariants.map(({ name, drift }) => `The change of ${name} is ${change(drift)}.`).join(' '),
    paintAbove: (chart) => shadeUnreached(chart, picture),
  };
}

/** The change of the energy, and of the file's other invariants, on a logarithmic axis. */
export function energyView(): View {
  const figure = new Figure('energy');
  return {
    element: figure.element,
    reads: ['picture'],
    render({ picture: message }) {
      if (!message) return;
      const { run, whyNoEnergy } = message.picture;
      if (run.invariants.length === 0) return figure.explain('Energy error', whyNoEnergy ?? 'There is no energy.');
      const isEnergyAlone = run.invariants.every(({ name }) => name === 'energy');
      figure.draw(isEnergyAlone ? 'Energy error' : 'Errors of the invariants', drawingOf(message.picture));
    },
  };
}
