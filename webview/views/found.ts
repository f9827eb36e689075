import type { Findings } from '../../src/analysis/findings';
import { capitalised, formatCount, formatNumber } from '../format';
import { summaryOf } from '../state';
import type { Store } from '../store';
import { controlCard } from './control';
import { harmonicsCard, multipliersCard } from './orbit';
import { shotCard } from './shot';
import { awaited, joined, type Plots } from './view';

// What shoot:, period: and a control problem have found.

/** The result in a line, and how well it is known. */
export function headlineOf({ shot, orbit, policy }: Findings, isFinished: boolean): [string, string] | undefined {
  if (!isFinished) return undefined;
  if (shot) return [`${shot.name} = ${formatNumber(shot.value, 12)}`, `error ≈ ${formatNumber(shot.error ?? NaN, 1)}`];
  if (orbit) {
    const { stability, amplitude, nodes, gap } = orbit;
    const how = joined(nodes ? formatCount(nodes, 'Fourier node') : 'by shooting', `closes to ${formatNumber(gap, 1)}`);
    return [`${capitalised(stability)} orbit of amplitude ${formatNumber(amplitude, 6)}`, how];
  }
  if (!policy) return undefined;
  const gap = Math.abs((policy.checkedObjective ?? NaN) - policy.objective);
  const check = Number.isNaN(gap) ? 'not checked' : `an independent integration differs by ${formatNumber(gap, 1)}`;
  return [`${policy.name} = ${formatNumber(policy.objective, 12)}`, check];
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
