import type { Findings } from '../../src/analysis/findings';
import type { DiagramPicture } from '../../src/views/branches';
import { capitalised, formatCount, formatNumber, typesetNames } from '../format';
import { summaryOf } from '../state';
import type { Store } from '../store';
import { controlCard } from './control';
import { exponentsInWords, lyapunovCards } from './lyapunov';
import { harmonicsCard, multipliersCard } from './orbit';
import { shotCard } from './shot';
import { awaited, joined, type Plots } from './view';

// What shoot:, period:, lyapunov: and a control problem have found.

/** The result in a line, and how well it is known. */
export function headlineOf(
  { shot, orbit, policy, lyapunov, period: foundPeriod }: Findings,
  isFinished: boolean,
): [string, string] | undefined {
  if (!isFinished) return undefined;
  if (shot) return [`${shot.name} = ${formatNumber(shot.value, 12)}`, `error ≈ ${formatNumber(shot.error ?? NaN, 1)}`];
  if (lyapunov)
    return [
      exponentsInWords(lyapunov).slice(0, 3).join(', '),
      `mean divergence ${formatNumber(lyapunov.divergence, 5)}`,
    ];
  if (orbit) {
    const { stability, amplitude, nodes, intervals, gap } = orbit;
    if (amplitude === 0) return [`The state of rest is ${stability}`, ''];
    const means = nodes
      ? formatCount(nodes, 'Fourier node')
      : intervals
        ? formatCount(intervals, 'interval')
        : 'by shooting';
    const period = foundPeriod ? `period ${formatNumber(foundPeriod, intervals ? 10 : 7)} and ` : '';
    return [
      `${capitalised(stability)} orbit of ${period}amplitude ${formatNumber(amplitude, 6)}`,
      joined(means, `closes to ${formatNumber(gap, 1)}`),
    ];
  }
  if (!policy) return undefined;
  const gap = Math.abs((policy.checkedObjective ?? NaN) - policy.objective);
  const check = Number.isNaN(gap) ? 'not checked' : `an independent integration differs by ${formatNumber(gap, 1)}`;
  return [`${policy.name} = ${formatNumber(policy.objective, 12)}`, check];
}

/** The bifurcations of a diagram, counted by kind, and where they were looked for. */
export function diagramHeadline({ name, range, branches, marks }: DiagramPicture): [string, string] {
  const counts = [...new Map(marks.map((mark) => [mark.kind, mark.name]))].map(([kind, label]) => {
    const count = marks.filter((mark) => mark.kind === kind).length;
    const noun = kind === 'hopf' ? label : kind === 'torus' ? 'torus bifurcation' : label.toLowerCase();
    return formatCount(count, noun);
  });
  const [from, to] = range.map((end) => formatNumber(end, 6));
  return [
    counts.join(', ') || 'No bifurcation was found',
    `on ${formatCount(branches.length, 'branch', 'branches')}, for ${typesetNames(name)} from ${from} to ${to}`,
  ];
}

export function foundPlots(store: Store, heading: string): Plots {
  return {
    reads: ['summary'],
    cards(state, outline) {
      const findings = summaryOf(state)?.findings;
      if (!findings) return awaited('found', heading);
      const { shot, orbit, policy, lyapunov } = findings;
      if (lyapunov) return lyapunovCards(lyapunov);
      if (shot) return [shotCard(shot)];
      if (orbit) return [harmonicsCard(orbit), multipliersCard(orbit)];
      return [policy ? controlCard(store, outline, policy) : { name: 'found', heading, note: 'None was found.' }];
    },
  };
}
