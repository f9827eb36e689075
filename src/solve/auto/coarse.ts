import { remember } from '../../numerics/memo';
import { maxDistance, maxNorm, NO_VECTOR } from '../../numerics/vector';
import type { Grid } from '../linear/basis';
import type { Equation } from '../stages/equation';
import { evaluationCost } from '../steppers/adaptive/costs';
import type { ErrorNorm } from '../steppers/adaptive/stepper';
import { AdaptiveTableau } from '../steppers/adaptive/tableau';
import { collocationScheme, costsOf } from './collocation-scheme';
import { asRequested, inModes } from './modes';
import type { Request, Strategy } from './strategy';

// A smooth wave on a fine ring lives in a few long modes. If the force is pointwise, a few points carry the same
// modes with the same frequencies, and the rest of the ring is their interpolation.

/** A coarse grid must have at most this part of the points to be worth its checks. */
const MOST_POINTS = 1 / 4;

/** Small enough for a kernel. Larger grids are powers of two, and a check has one of its own. */
const FEWEST_POINTS = { run: 24, check: 32 };
const STAGES = 8;
const STEPS_PER_TEST = 6;
const ROUNDING = 256 * Number.EPSILON;

type Coarse = Equation & { readonly basis: { readonly grid: Grid } };

/**
 * Whether the force on the few points, interpolated, is the force on all of them. It is tried at the state and a
 * quarter period on, since a wave that passes through zero shows nothing. A free mass would turn an error in the force
 * into one of the duration squared times that in its position.
 */
function holds({ span, tolerance }: Request, coarse: Coarse, [x, v]: readonly Float64Array[]): boolean {
  const { modes, transform, topFrequency, grid } = coarse.basis;
  const ahead = v.slice();
  transform?.toModes(ahead);
  modes?.slotOf.forEach(
    (slot, mode) => (ahead[mode] /= Math.max(Math.sqrt(Math.abs(modes.eigenvalues[slot])), topFrequency / x.length)),
  );
  transform?.fromModes(ahead);
  const fineVelocity = coarse.withVelocity ? grid.expand(v, v)[0].slice() : NO_VECTOR;
  const fineForce = new Float64Array(coarse.system.size);
  const allowed = (tolerance * Math.max(maxNorm(x), maxNorm(ahead))) / (span.end - span.start) ** 2;
  return [x, ahead].every((position) => {
    const [force, rounding] = [coarse.field, coarse.field.rounding()].map((code) => {
      const out = new Float64Array(x.length);
      code.evaluate(0, position, v, out);
      return out;
    });
    const [finePosition, interpolated] = grid.expand(position, force);
    coarse.system.secondOrder!.perturbation.evaluate(0, finePosition, fineVelocity, fineForce);
    return maxDistance(interpolated, fineForce) <= allowed + (ROUNDING / 8) * maxNorm(rounding);
  });
}

class CoarseStepper extends AdaptiveTableau {
  protected override readonly longestLeg = STEPS_PER_TEST;
  private tested = 0;

  constructor(
    private readonly request: Request,
    private readonly coarse: Coarse,
  ) {
    super(collocationScheme(coarse.withVelocity ? 'tfcv' : 'tfc', STAGES), asRequested(request, coarse), request);
  }

  override stillApplies(_: ErrorNorm): boolean {
    if (this.attempts < this.tested + STEPS_PER_TEST) return true;
    this.tested = this.attempts;
    return holds(this.request, this.coarse, this.stepper.unpack());
  }
}

/** Trigonometric collocation on the coarsest grid that holds the wave. */
export const coarseRing: Strategy = (request) => {
  const grids = new Map<number, Coarse | undefined>();
  let looks = 0;
  return ({ state, longest }, budget) => {
    const fine =
      request.equations.system.size >= FEWEST_POINTS.run / MOST_POINTS ? inModes(request, budget) : undefined;
    // A force that changes by itself could outgrow the grid between two tests.
    if (!fine?.basis.coarsened || fine.field.usesTime) return [];
    const { size } = fine.basis;
    if (!budget.pays(`grid ${looks}`, 20 * evaluationCost(fine.field))) return [];
    looks++;
    const lanes = [state.subarray(0, size), state.subarray(size)];
    const fewest = FEWEST_POINTS[request.isCheck ? 'check' : 'run'];
    for (let points = fewest; points <= MOST_POINTS * size; points = 2 ** Math.ceil(Math.log2(2 * points))) {
      const coarse = remember(grids, points, () => {
        const field = fine.system.secondOrder?.pointwise(points);
        return field && { ...fine, field, basis: fine.basis.coarsened!(points) };
      });
      if (!coarse) return [];
      const { grid } = coarse.basis;
      const few = grid.restrict(lanes[0], lanes[1]);
      const kept = Math.max(ROUNDING, request.tolerance / 100);
      const isKept = grid
        .expand(few[0], few[1])
        .every((back, at) => maxDistance(back, lanes[at]) <= kept * maxNorm(lanes[at]));
      if (!isKept || !holds(request, coarse, few)) continue;
      const costs = costsOf(coarse, STAGES);
      const reason = `which is exact for the linear part, on the ${points} modes that carry the wave`;
      const create = (): CoarseStepper => new CoarseStepper(request, coarse);
      return [
        {
          key: `coarse ${points}`,
          reason,
          setup: costs.coefficients,
          stepCost: costs.step,
          hopedStep: longest / 2,
          create,
        },
      ];
    }
    return [];
  };
};
