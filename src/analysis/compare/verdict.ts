import { listedInFull } from '../../text/words';
import { ERRORS } from './ladder';
import type { Comparison, Contestant, Trial } from './types';

/** A leader keeps its place against a rival that is not this many times cheaper. */
const LEAD = 1.05;

/**
 * The evaluations that it takes a method to have an error this small and to keep it so, between its runs on logarithmic
 * scales. Nothing if it was not run that far.
 */
export function costAt(trials: readonly Trial[], error: number): number | undefined {
  const lastAbove = trials.findLastIndex((trial) => !(trial.error! <= error));
  const [above, below] = [trials[lastAbove], trials[lastAbove + 1]];
  if (!above?.error || !below?.error) return below?.evaluations;
  const part = Math.log(above.error / error) / Math.log(above.error / below.error);
  return above.evaluations * (below.evaluations / above.evaluations) ** part;
}

/** Nothing if a method that was not run to this error may yet reach it more cheaply. */
function winnerAt(contestants: readonly Contestant[], error: number, leader?: Contestant): Contestant | undefined {
  const costs = contestants.map(({ trials }) => costAt(trials, error) ?? Infinity);
  const least = Math.min(...costs);
  const isOpen = contestants.some(
    ({ trials }, at) => costs[at] === Infinity && trials.every(({ evaluations }) => evaluations < least),
  );
  if (isOpen) return undefined;
  return leader && costs[contestants.indexOf(leader)] <= LEAD * least ? leader : contestants[costs.indexOf(least)];
}

function ranking(contestants: readonly Contestant[], exponents: readonly number[]): string | undefined {
  const stretches: { winner: Contestant; from: number; to: number }[] = [];
  for (const exponent of exponents) {
    const last = stretches.at(-1);
    const winner = winnerAt(contestants, 10 ** exponent, last?.winner);
    if (!winner) break;
    if (winner === last?.winner) last.to = exponent;
    else stretches.push({ winner, from: exponent, to: exponent });
  }
  const parts = stretches.map(({ winner: { method }, from, to }, at) => {
    const where = from === to ? `at 1e${from}` : `from 1e${from} to 1e${to}`;
    return at === 0
      ? `${method} wins ${from === to ? `at an error of 1e${from}` : `for errors ${where}`}`
      : `${method} ${where}`;
  });
  return parts.length < 2 ? parts[0] : `${parts.slice(0, -1).join(', ')}, and ${parts.at(-1)}`;
}

/** Which method wins at which accuracy, in one sentence. It goes by evaluations, as times differ from run to run. */
export function verdictOn({
  contestants,
  reference: { scale, floor },
}: Pick<Comparison, 'contestants' | 'reference'>): string {
  const loosest = Math.ceil(Math.log10(ERRORS.loosest * scale) - 1 / 2);
  const exponents: number[] = [];
  for (let exponent = loosest; 10 ** exponent >= Math.max(floor, (ERRORS.aim / 10) * scale); exponent--) {
    exponents.push(exponent);
  }
  const ranked = contestants.filter(({ trials }) => costAt(trials, 10 ** loosest) !== undefined);
  const others = contestants.filter((one) => one.trials.length > 0 && !ranked.includes(one));
  const lost = others.filter(({ trials }) => trials.every(({ diverged }) => diverged));
  const clause = (some: readonly Contestant[], words: string): string[] =>
    some.length > 0 ? [`${listedInFull(some.map(({ method }) => method))} ${words}`] : [];
  const winners = ranking(ranked, exponents);
  const short = winners ? others.filter((one) => !lost.includes(one)) : [];
  return `${[
    winners
      ? `By evaluations, ${winners}`
      : 'No method came within a hundredth of the solution at the steps that were tried',
    ...clause(short, `did not reach 1e${loosest} at the steps that were tried`),
    ...clause(lost, 'diverged at every step that was tried'),
  ].join('; ')}.`;
}
