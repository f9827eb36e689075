import { namedState, type Shaped } from '../compile/state';
import type { System } from '../compile/system';
import type { Snapshot } from '../solve/run';
import { firstOf, rounded } from './figures';

function formatValue(value: Shaped): string {
  if (typeof value === 'number') return rounded(value, 12);
  return 're' in value
    ? `${formatValue(value.re)} + ${formatValue(value.im)} i`.replace('+ -', '- ')
    : `[${firstOf(value, formatValue)}]`;
}

export function stateAsRows(heading: string, system: System, snapshot: Snapshot): string[][] {
  return namedState(system, snapshot).map(([name, value], index) => [
    index > 0 ? '' : heading,
    `${index > 0 ? name : system.settings.variable} = ${formatValue(value)}`,
  ]);
}
