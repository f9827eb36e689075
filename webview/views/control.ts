import type { Policy } from '../../src/analysis/findings';
import type { Outline } from '../../src/views/outline';
import type { Card, Curve } from '../charts/drawing';
import { extentOf, legendOf, sharedTitle } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { formatNumber } from '../format';
import type { Store } from '../store';
import { timeAxis } from './time-axis';

const MOST_SWITCHES_NAMED = 4;

function switchesIn({ switches }: Policy): string {
  if (switches.length > MOST_SWITCHES_NAMED) return `${switches.length} switches`;
  const times = switches.map((time) => formatNumber(time, 6)).join(', ');
  return switches.length === 0 ? 'no switch' : `${switches.length === 1 ? 'a switch' : 'switches'} at t = ${times}`;
}

export function controlCard(store: Store, outline: Outline, policy: Policy): Card {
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
