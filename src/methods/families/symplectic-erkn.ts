import { times } from '../../numerics/coefficient';
import type { MethodRecord } from '../method';
import { flowChange, flowPosition, type StepContext, type Tableau } from '../tableau';

/** Kicks of weight d_i at the times c_i, with the exact flow of q'' + M q = 0 between them. */
function kicksAndFlows(c: readonly number[], d: readonly number[]): (step: StepContext) => Tableau {
  return ({ of }) => {
    const kicksSeenAt = (time: number, count: number): ReturnType<typeof times>[] =>
      c.slice(0, count).map((cj, j) => times(d[j] * (time - cj), of.phi(1, time - cj)));
    return {
      stages: c.map((ci, i) => ({ c: ci, position: { state: flowPosition(of, ci), force: kicksSeenAt(ci, i) } })),
      change: flowChange(
        of,
        kicksSeenAt(1, c.length),
        c.map((cj, j) => times(d[j], of.phi(0, 1 - cj))),
      ),
    };
  };
}

export const symplecticErkn: MethodRecord[] = [
  {
    id: 'isv2',
    family: 'Symplectic ERKN',
    use: 'Very long runs of a weakly perturbed oscillator, at one evaluation a step.',
    source: 'Wu, Liu and Shi 2015, section 2.2.2',
    recommended: true,
    build: () => ({
      form: 'adapted',
      order: 2,
      properties: ['symplectic', 'symmetric', 'exact-linear'],
      tableau: kicksAndFlows([1 / 2], [1]),
    }),
  },
];
