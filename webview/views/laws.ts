import type { Outline } from '../../src/views/outline';
import type { Card, Curve } from '../charts/drawing';
import { legendOf, logarithmicAxis, logMagnitudes, onAxis } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { summaryOf } from '../state';
import type { Store } from '../store';
import { sizeOfChange } from './drift';
import { timeAxis, unreached } from './time-axis';
import { awaited } from './view';

export function lawCards(store: Store, outline: Outline): Card[] {
  if (!outline.hasLaws) return [];
  const laws = summaryOf(store.state)?.run.laws;
  if (!laws) return awaited('law', 'Residual of the local law');
  const logarithms = laws.map(({ trace }) => logMagnitudes(trace));
  const y = logarithmicAxis('largest residual', logarithms);
  const curves = laws.map(({ name, trace: { t } }, at): Curve => ({
    kind: 'line',
    name,
    x: t,
    y: onAxis(logarithms[at], y),
    colour: seriesColour(at),
    size: 1,
  }));
  const sizes = laws.map(({ name, residual }) => `${name}: ${sizeOfChange(residual)}`);
  const drawing = {
    ...timeAxis(store, outline),
    y,
    marks: [...curves, ...unreached(store.state)],
    legend: legendOf(sizes),
    description: `For ${sizes.join('; for ')}.`,
  };
  const isAlone = laws.length === 1;
  return [
    {
      name: 'law',
      heading: `Residual${isAlone ? ' of the local law' : 's of the local laws'}`,
      detail: isAlone ? sizes[0] : undefined,
      drawing,
    },
  ];
}
