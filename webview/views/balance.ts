import type { Outline } from '../../src/views/outline';
import type { Card } from '../charts/drawing';
import { bandOf, describeRange, extentOf, logarithmicAxis, logMagnitudes, onAxis, rangeOf } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { formatNumber } from '../format';
import type { Store } from '../store';
import { sizeOfChange } from './drift';
import { doubtful, scaledUntil, timeAxis, unreached, upTo } from './time-axis';
import { awaited, faint, isBehind } from './view';

const MEANING = 'the change of the energy less the work done';

/** The energy of a damped or driven system, whose change is physics and no error. */
export function energyCards(store: Store, outline: Outline): Card[] {
  const { state } = store;
  const { energy, balance, pinned } = state;
  if (!energy) return awaited('energy', 'Energy');
  const traces = [energy.trace, ...(pinned.energy ? [pinned.energy.trace] : [])];
  const [own, ...kept] = traces.map((trace) => bandOf(trace, seriesColour(2)));
  const error = balance && !isBehind(state, balance) ? balance.relative : undefined;
  const sized = traces.map((trace) => upTo(trace, scaledUntil(state)));
  return [
    {
      name: 'energy',
      heading: 'Energy',
      detail:
        error === undefined
          ? undefined
          : `balances the work done${error === 0 ? '' : ` to a relative ${formatNumber(error, 1)}`}`,
      isBehind: isBehind(state, energy),
      drawing: {
        ...timeAxis(store, outline),
        y: { title: 'energy', ...extentOf(sized.flatMap(({ min, max }) => [min, max])) },
        marks: [...kept.map(faint), own, ...doubtful(state)],
        description: `${describeRange('It goes', energy.trace.min, energy.trace.max)}.`,
      },
    },
  ];
}

export function balanceCards(store: Store, outline: Outline): Card[] {
  const { state } = store;
  const card = { name: 'balance', heading: 'Error of the energy balance' };
  if (!state.balance) return awaited(card.name, card.heading);
  const { trace, whyNot } = state.balance;
  if (!trace) return [{ ...card, note: whyNot }];
  const logarithms = logMagnitudes(trace);
  const y = logarithmicAxis('|ΔE − W|', [logarithms]);
  const detail = `${MEANING}: ${sizeOfChange(10 ** rangeOf([logarithms]).max)}`;
  const curve = {
    kind: 'line',
    name: y.title,
    x: trace.t,
    y: onAxis(logarithms, y),
    colour: seriesColour(2),
    size: 1,
  } as const;
  const drawing = {
    ...timeAxis(store, outline),
    y,
    marks: [curve, ...unreached(state)],
    description: `It is ${detail}.`,
  };
  return [{ ...card, detail, isBehind: isBehind(state, state.balance), drawing }];
}
