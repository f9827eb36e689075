import { combine, plus, times } from '../../numerics/coefficient';
import type { FunctionsOfV } from '../../numerics/functions-of-v';
import { twoStepTableau } from '../builders';
import { family, MULTIPLES_OF_PI, type Scheme } from '../method';
import { wuLiuShi } from '../sources';
import type { Row, Stage } from '../tableau';

const TWO_STEP_ERKN: Omit<Scheme, 'order' | 'tableau'> = {
  form: 'adapted',
  properties: ['exact-linear', 'zero-dissipative'],
  procedure: { kind: 'two-step' },
  // There the recurrence has a double root, and the positions do not tell the velocity.
  hazards: [{ kind: 'pole', ...MULTIPLES_OF_PI }],
};

const GRID_POINTS: Stage[] = [-1, 0].map((c) => ({ c, position: { state: [1, c], force: [] } }));

/** The second difference of q under a constant force: 2 phi_2 (h^2 f - V q). */
function gautschi(of: FunctionsOfV): Row {
  const weight = times(2, of.phi(2));
  return { state: [times(-1, of.V, weight)], force: [0, weight] };
}

export const twoStepErkn = family('Two-step ERKN', [
  {
    id: 'tserkn3s',
    use: 'Order 4 from two evaluations a step, with an error bound that is free of M.',
    source: wuLiuShi('equations (8.15) and (8.22)'),
    build: () => ({
      ...TWO_STEP_ERKN,
      order: 4,
      tableau({ of }) {
        const { state, force } = gautschi(of);
        const predicted = { c: 1, position: { state: [plus(1, state[0]), 1], force } };
        const outer = times(2, of.phi(4));
        const b = [outer, combine([1, -2], [force[1], outer]), outer];
        return twoStepTableau([...GRID_POINTS, predicted], { state, force: b });
      },
    }),
  },
  {
    id: 'gautschi-two-step',
    use: "Gautschi's recurrence from an exact second value, at one evaluation a step.",
    source: wuLiuShi('equation (8.8)'),
    build: () => ({ ...TWO_STEP_ERKN, order: 2, tableau: ({ of }) => twoStepTableau(GRID_POINTS, gautschi(of)) }),
  },
]);
