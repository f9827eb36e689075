import { commonCost, commonSteps } from '../analysis/compare/equal';
import type { Comparison, Contestant, Equal } from '../analysis/compare/types';
import { verdictOn } from '../analysis/compare/verdict';
import type { Arena, compareJobs, Refused } from './compare-jobs';
import type { WorkerPool } from './pool';
import { spread } from './spread';

export interface Comparing {
  /** In place of those that the file asks for. */
  readonly methods?: readonly string[];
  /** The methods that run at the same time. */
  readonly lanes: number;
  readonly signal?: AbortSignal;
  onChange(comparison: Comparison): void;
}

/** The part of the progress that each stage of one method is worth. */
const SHARES = { ladder: 0.7, step: 0.15, cost: 0.15 };

/** Hands out the runs of a comparison, and gathers them as they come. It holds none of the engine. */
export async function compareMethods(
  workers: Pick<WorkerPool<typeof compareJobs>, 'submit'>,
  arena: Arena,
  { methods: asked, lanes, signal, onChange }: Comparing,
): Promise<Comparison | Refused> {
  const setup = await workers.submit('compareSetup', arena, { signal });
  if ('errors' in setup) return setup;
  const { reference, title, basis, whyNoEnergy } = setup;
  const { positions: _positions, ...known } = reference;
  const methods = asked ?? setup.methods;
  let comparison: Comparison = {
    title,
    reference: known,
    basis,
    whyNoEnergy,
    contestants: methods.map((method) => ({ method, trials: [], equal: {} })),
    progress: 0,
  };
  const update = (at: number, contestant: Contestant, share = 0): void => {
    const contestants = comparison.contestants.map((old, index) => (index === at ? contestant : old));
    onChange((comparison = { ...comparison, contestants, progress: comparison.progress + share / methods.length }));
  };
  onChange(comparison);

  await spread(methods.length, lanes, async (at) => {
    const onUpdate = (contestant: Contestant): void => update(at, contestant);
    update(
      at,
      await workers.submit('compareLadder', { arena, reference, method: methods[at] }, { signal, onUpdate }),
      SHARES.ladder,
    );
  });
  comparison = { ...comparison, verdict: verdictOn(comparison) };

  const steps = setup.steps ?? commonSteps(comparison.contestants, known);
  const runAll = (equal: Equal, evaluations?: number): Promise<void> =>
    spread(methods.length, lanes, async (at) => {
      const contestant = comparison.contestants[at];
      if (contestant.refusal) return update(at, contestant, SHARES[equal]);
      const trial = await workers.submit(
        'compareEqual',
        { arena, reference, method: methods[at], steps, evaluations },
        { signal },
      );
      update(at, { ...contestant, equal: { ...contestant.equal, [equal]: trial } }, SHARES[equal]);
    });
  await runAll('step');
  await runAll('cost', commonCost(comparison.contestants));
  return { ...comparison, progress: 1 };
}
