import type { Shot } from '../../src/analysis/findings';
import type { Card, Curve, LegendEntry } from '../charts/drawing';
import { extentOf, rangeOf } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { formatNumber } from '../format';

export function shotCard({ name, value, error, condition, tried: { values, misses } }: Shot): Card {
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
