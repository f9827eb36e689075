import type { Comparison, Contestant, Trial } from './types';

type Cost = 'evaluations' | 'seconds';

/** What it costs a method to have an error this small and to keep it so, between its runs on logarithmic scales. */
export function costAt(trials: readonly Trial[], error: number, cost: Cost): number {
  const lastAbove = trials.findLastIndex((trial) => !(trial.error! <= error));
  const [above, below] = [trials[lastAbove], trials[lastAbove + 1]];
  if (!below) return Infinity;
  if (!above?.error || !below.error) return below[cost];
  return (
    above[cost] * (below[cost] / above[cost]) ** (Math.log(above.error / error) / Math.log(above.error / below.error))
  );
}

function ranking(contestants: readonly Contestant[], exponents: readonly number[], cost: Cost): string | undefined {
  const stretches: { method: string; from: number; to: number }[] = [];
  for (const exponent of exponents) {
    const costs = contestants.map(({ trials }) => costAt(trials, 10 ** exponent, cost));
    const least = Math.min(...costs);
    if (least === Infinity) break;
    const last = stretches.at(-1);
    // A leader keeps its place against a rival that is hardly better.
    const leads = last && costs[contestants.findIndex(({ method }) => method === last.method)] <= 1.05 * least;
    if (leads) last.to = exponent;
    else stretches.push({ method: contestants[costs.indexOf(least)].method, from: exponent, to: exponent });
  }
  const parts = stretches.map(({ method, from, to }, at) => {
    const where = from === to ? `at 1e${from}` : `from 1e${from} to 1e${to}`;
    return at === 0
      ? `${method} wins ${from === to ? `at an error of 1e${from}` : `for errors ${where}`}`
      : `${method} ${where}`;
  });
  return parts.length < 2 ? parts[0] : `${parts.slice(0, -1).join(', ')}, and ${parts.at(-1)}`;
}

/** Which method wins at which accuracy. */
export function verdictOn({
  contestants,
  reference: { scale, floor },
}: Pick<Comparison, 'contestants' | 'reference'>): string {
  const exponents: number[] = [];
  for (let exponent = Math.round(Math.log10(scale)) - 2; 10 ** exponent >= Math.max(floor, 1e-13 * scale); exponent--) {
    exponents.push(exponent);
  }
  const [byEvaluations, byTime] = (['evaluations', 'seconds'] as const).map((cost) =>
    ranking(contestants, exponents, cost),
  );
  const lost = contestants.filter(({ trials }) => trials.length > 0 && trials.every(({ diverged }) => diverged));
  const winners = !byEvaluations
    ? 'No method came within a hundredth of the solution at the steps that were tried.'
    : byEvaluations === byTime
      ? `By evaluations and by time, ${byTime}.`
      : `By evaluations, ${byEvaluations}. By time, ${byTime}.`;
  return [winners, ...lost.map(({ method }) => `${method} diverged at every step that was tried.`)].join(' ');
}
