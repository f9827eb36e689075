import type { Plot, Trace } from '../../src/solve/run';
import type { Outline } from '../../src/views/outline';
import type { Card, Curve, Drawing } from '../charts/drawing';
import {
  bandOf,
  describeRange,
  extentOf,
  legendOf,
  logarithmicAxis,
  logMagnitudes,
  onAxis,
  rangeOf,
} from '../charts/series';
import { seriesColour } from '../charts/theme';
import { formatNumber } from '../format';
import { type PageState, summaryOf, windowOf } from '../state';
import type { Store } from '../store';
import { balanceCards, energyCards } from './balance';
import { sizeOfChange, trendOf } from './drift';
import { lawCards } from './laws';
import { plotInView, timeAxis, unreached } from './time-axis';
import { faint, joined, type Plots } from './view';

/** With more invariants than this, they share one figure. */
const MOST_APART = 6;
const READS: Plots['reads'] = ['whole', 'zoomed', 'summary', 'status', 'energy', 'balance'];

const symbolOf = (name: string): string => (name === 'energy' ? 'H' : name);
const changeOf = (name: string): string => `${symbolOf(name)} − ${symbolOf(name)}₀`;
const errorIn = ({ error }: Plot): Trace[] => (error ? [error] : []);

/** An energy that forces change is none. */
function invariantsIn(plot: Plot | undefined, { hasBalance }: Outline): Trace[] {
  return plot?.invariants.filter(({ name }) => !hasBalance || name !== 'energy') ?? [];
}

/** Some traces of the run, and of the pinned run, over the time in view. */
function inView(state: PageState, pick: (plot: Plot) => readonly Trace[]): (readonly Trace[])[] {
  return [state, state.pinned].map((received) => {
    const plot = plotInView(received, windowOf(state));
    return plot ? pick(plot) : [];
  });
}

/** While a run is drawn as it goes, there is only its plot so far to go by. */
function driftOf(state: PageState, { name, min, max }: Trace): number {
  const report = summaryOf(state)?.run.invariants.find((invariant) => invariant.name === name);
  const range = rangeOf([min, max, [0]]);
  return report ? report.drift : Math.max(-range.min, range.max);
}

function detailOf(state: PageState, name: string): string {
  const whole = state.whole?.plot.invariants.find((trace) => trace.name === name);
  const start = summaryOf(state)?.run.invariants.find((invariant) => invariant.name === name)?.start;
  const size = whole && sizeOfChange(driftOf(state, whole));
  return joined(
    size,
    whole && trendOf(whole, start),
    start !== undefined && `${symbolOf(name)}₀ = ${formatNumber(start, 6)}`,
  );
}

function magnitudes(
  store: Store,
  outline: Outline,
  title: string,
  pick: (plot: Plot) => readonly Trace[],
): Omit<Drawing, 'description'> {
  const traces = inView(store.state, pick);
  const logarithms = traces.map((list) => list.map(logMagnitudes));
  const y = logarithmicAxis(title, logarithms.flat());
  const [own, kept] = traces.map((list, run) =>
    list.map(({ name, t }, at): Curve => {
      const label = list.length > 1 ? `|${changeOf(name)}|` : title;
      return { kind: 'line', name: label, x: t, y: onAxis(logarithms[run][at], y), colour: seriesColour(at), size: 1 };
    }),
  );
  return { ...timeAxis(store, outline), y, marks: [...kept.map(faint), ...own, ...unreached(store.state)] };
}

function exactCard(store: Store, outline: Outline, { max }: Trace): Card {
  const detail = sizeOfChange(rangeOf([max]).max);
  const description = `The largest error of a position is ${detail}.`;
  const drawing = { ...magnitudes(store, outline, 'error', errorIn), description };
  return { name: 'exact', heading: 'Error against the exact solution', detail, drawing };
}

function invariantsCard(store: Store, outline: Outline): Card {
  const { state } = store;
  const traces = invariantsIn(state.whole?.plot, outline);
  const [first] = traces;
  const isAlone = traces.length === 1;
  const drifts = traces.map((trace) => driftOf(state, trace));
  return {
    name: 'energy',
    heading: isAlone && first.name === 'energy' ? 'Energy error' : 'Errors of the invariants',
    detail: isAlone ? detailOf(state, first.name) : undefined,
    note: drifts.every((drift) => drift === 0) ? 'The error is exactly zero throughout.' : undefined,
    drawing: {
      ...magnitudes(store, outline, isAlone ? `|${changeOf(first.name)}|` : '|change|', (plot) =>
        invariantsIn(plot, outline),
      ),
      legend: legendOf(traces.map(({ name }, at) => `${name}: ${sizeOfChange(drifts[at])}`)),
      description: traces.map(({ name }) => `The change of ${name} is ${detailOf(state, name)}.`).join(' '),
    },
  };
}

/** With its sign and on a linear axis, where a band and a slope cannot be mistaken for each other. */
function signedCard(store: Store, outline: Outline, { name }: Trace, index: number): Card {
  const { state } = store;
  const [own, kept] = inView(state, ({ invariants }) => invariants.filter((trace) => trace.name === name));
  const [bands, behind] = [own, kept].map((list) =>
    list.map((trace) => bandOf({ ...trace, name: changeOf(name) }, seriesColour(index))),
  );
  const detail = detailOf(state, name);
  return {
    name: 'change',
    heading: `Change of ${name}`,
    detail,
    drawing: {
      ...timeAxis(store, outline),
      y: { title: changeOf(name), ...extentOf([...own, ...kept].flatMap(({ min, max }) => [min, max])) },
      marks: [...behind.map(faint), ...bands, ...unreached(state)],
      description: `${describeRange('It goes', ...own.flatMap(({ min, max }) => [min, max]))}: ${detail}.`,
    },
  };
}

/** For the overview: the energy, or the sizes of the invariants' errors, or failing those of a law or the true error. */
export function energyPlot(store: Store): Plots {
  return {
    reads: READS,
    cards({ whole }, outline) {
      // Beside what a search has found, the energy would only take room.
      if (outline.hasBalance && !outline.isFound) return energyCards(store, outline);
      if (invariantsIn(whole?.plot, outline).length > 0) return [invariantsCard(store, outline)];
      if (outline.hasLaws) return lawCards(store, outline);
      return whole?.plot.error ? [exactCard(store, outline, whole.plot.error)] : [];
    },
  };
}

export function errorPlots(store: Store): Plots {
  return {
    reads: READS,
    cards({ whole }, outline) {
      const [invariants, error] = [invariantsIn(whole?.plot, outline), whole?.plot.error];
      const apart = invariants.length > MOST_APART ? [] : invariants;
      const hasSizes = invariants.length > MOST_APART || (apart.length === 1 && !error);
      const cards = [
        ...(error ? [exactCard(store, outline, error)] : []),
        ...(outline.hasBalance ? [...energyCards(store, outline), ...balanceCards(store, outline)] : []),
        ...apart.map((trace, index) => signedCard(store, outline, trace, index)),
        ...(hasSizes ? [invariantsCard(store, outline)] : []),
        ...lawCards(store, outline),
      ];
      const note = `${outline.whyNoEnergy} With exact: or invariant:, their errors are drawn here too.`;
      return cards.length > 0 || !outline.whyNoEnergy ? cards : [{ name: 'energy', heading: 'Energy error', note }];
    },
  };
}
