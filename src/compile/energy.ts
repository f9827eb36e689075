import type { Problem } from '../language/check/problem';
import { once, remember } from '../numerics/memo';
import type { SparseMatrix } from '../numerics/sparse';
import type { Expr } from '../program/expression';
import { SparseJacobian } from '../codegen/jacobian';
import { LimitError } from '../program/limits';
import type { Memory } from '../codegen/memory';
import { Replacement, sumOver } from '../program/rewrite';
import { Conservative, type Energy, isSymmetric, none, plusIntegral, type Point } from './conservative';
import type { Dynamics } from './dynamics';
import { derived, Routine, type Workshop } from './routine';
import type { VectorFunction } from './system';

/** The energy of a problem, and the potential of its f. Whether they exist can depend on the parameters. */
export class Energies {
  private readonly whole: Conservative;
  private readonly perturbation: Conservative;
  private readonly masses: () => SparseJacobian;
  private readonly kinetic: () => Expr;
  private readonly potentials = new Map<Expr, Routine>();

  constructor(
    private readonly problem: Problem,
    private readonly dynamics: Dynamics,
    private readonly workshop: Workshop,
  ) {
    const { g, inputs } = problem;
    this.whole = new Conservative(problem, workshop, dynamics.force);
    this.perturbation = new Conservative(problem, workshop, dynamics.perturbation);
    const momentum = once(() =>
      new Replacement(g, inputs.highest, (index) => g.load(inputs.v, index)).table(dynamics.inertia()),
    );
    this.masses = derived(g, () => new SparseJacobian(g, momentum(), inputs.v));
    this.kinetic = derived(g, () =>
      g.scale(
        0.5,
        sumOver(g, momentum().fills, (value, index) => g.mul(g.load(inputs.v, index), value)),
      ),
    );
  }

  energy(memory: Memory, start: Point): Energy {
    const { energy } = this.problem;
    return energy ? { formula: energy.value } : this.mechanical(memory, start, this.whole);
  }

  /** The kinetic energy, and the potential of a force. */
  mechanical(memory: Memory, start: Point, force: Conservative): Energy {
    const { g, inputs } = this.problem;
    if (inputs.v.size < inputs.x.size) return none('there is an equation of first order');
    if (this.dynamics.massesVary) return none('the factors of the second derivatives are not constant');
    return withinLimits(() => {
      const potential = force.potential(memory, start);
      if (!potential.formula) return potential;
      if (this.dynamics.isCoupled && !isSymmetric(this.masses().bind(memory)(0, start.x, start.v))) {
        return none('the matrix of the masses is not symmetric');
      }
      return { ...potential, formula: g.add(this.kinetic(), potential.formula) };
    });
  }

  potential(memory: Memory, start: Point, matrix: SparseMatrix): VectorFunction | undefined {
    const { g } = this.problem;
    if (!isSymmetric(matrix)) return undefined;
    const { formula, integral } = withinLimits(() => this.perturbation.potential(memory, start));
    if (!formula) return undefined;
    const values = remember(this.potentials, formula, () => new Routine(this.workshop, () => g.list([formula]))).bind(
      memory,
    );
    return integral ? plusIntegral(values, integral) : values;
  }
}

function withinLimits(find: () => Energy): Energy {
  try {
    return find();
  } catch (error) {
    if (error instanceof LimitError) return none('the problem is too large to look for a potential');
    throw error;
  }
}
