import { Memory } from '../codegen/memory';
import type { Problem } from '../language/check/problem';
import { flatName } from '../language/check/region';
import type { Range } from '../language/diagnostic';
import { refuse } from '../language/refusal';
import { once } from '../numerics/memo';
import { multiplySparse, type SparseMatrix } from '../numerics/sparse';
import { LimitError } from '../program/limits';
import { type Energy, plusIntegral, type Point } from './conservative';
import type { Model } from './model';
import { slopeAtStart, startingWith } from './singular-start';
import type { Field, SecondOrderForm, System, Variants, VectorFunction, Watched } from './system';

/**
 * The constants with other values for some parameters, for `bind`. Nothing if one of these is structural or is no
 * parameter, so that the text must be compiled again.
 */
export function withParameters({ g, parameters }: Problem, values: ReadonlyMap<string, number>): Memory | undefined {
  const canSet = ([name, value]: [string, number]): boolean =>
    parameters.some((parameter) => parameter.name === name && (!parameter.structural || parameter.value === value));
  if (![...values].every(canSet)) return undefined;
  return new Memory(
    g,
    parameters.map(({ name, value }) => values.get(name) ?? value),
  );
}

function unknownAt({ unknowns }: Problem, index: number): Problem['unknowns'][number] {
  let [low, high] = [0, unknowns.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (unknowns[middle].offset <= index) low = middle;
    else high = middle - 1;
  }
  return unknowns[low];
}

function componentName(problem: Problem, index: number): string {
  const { name, shape, origin, offset } = unknownAt(problem, index);
  return flatName(name, index - offset, shape, origin);
}

function withoutZeros({ size, rowStart, columns, values }: SparseMatrix): SparseMatrix {
  const starts = new Int32Array(size + 1);
  for (let row = 0, count = 0; row < size; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) if (values[at] !== 0) count++;
    starts[row + 1] = count;
  }
  if (starts[size] === values.length) return { size, rowStart, columns, values };
  return {
    size,
    rowStart: starts,
    columns: columns.filter((_, at) => values[at] !== 0),
    values: values.filter((value) => value !== 0),
  };
}

function plusProduct(vector: Float64Array, matrix: SparseMatrix, x: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  multiplySparse(matrix, x, product);
  return product.map((value, i) => value + vector[i]);
}

function firstNotFinite(values: Float64Array): number {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return at;
  return -1;
}

/** Refuses the first constant that is not finite: among all, or only among the scalars, which cost nothing to try. */
function blameConstants({ constants, g }: Problem, memory: Memory, which: 'scalars' | 'all'): void {
  for (const { name, range, isScalar, magnitude } of constants) {
    if (!isScalar && which === 'scalars') continue;
    g.budget.renew();
    try {
      if (Number.isFinite(memory.number(magnitude()))) continue;
    } catch (error) {
      if (error instanceof LimitError) continue;
      throw error;
    }
    refuse('not-finite', range, `${isScalar ? name : `An element of ${name}`} is not a finite number.`);
  }
}

/** The model at some values of its parameters. It refuses values at which the problem cannot start. */
export function bind(model: Model, memory: Memory, variants: Variants): System {
  const { problem, workshop } = model;
  const { size } = problem.inputs.x;
  const refuseNumber = (range: Range, message: string): never => {
    blameConstants(problem, memory, 'all');
    refuse('not-finite', range, message);
  };
  blameConstants(problem, memory, 'scalars');
  const settings = problem.settings(memory);
  const { start, end } = settings.time.value;

  const initial = memory.table(problem.initial).slice();
  const [x, v] = [initial.subarray(0, size), initial.subarray(size)];
  const badValue = firstNotFinite(initial);
  if (badValue >= 0) {
    const [index, primes] = [badValue % size, Math.floor(badValue / size)];
    const name = componentName(problem, index) + "'".repeat(primes);
    refuseNumber(
      unknownAt(problem, index).initialRanges[primes]!,
      `The initial value of ${name} is not a finite number.`,
    );
  }

  const { hasSparseMasses } = model.dynamics;
  const stiffness = once(() => withoutZeros(model.stiffness().bind(memory)(start, point.x, point.v)));
  const point = { t: start, x: x.slice(), v: v.slice() };
  const matrix = model.isSecondOrder && !hasSparseMasses ? stiffness() : undefined;
  const written = model.highest.bind(memory);
  const rates = new Float64Array(size);
  written.evaluate(start, x, v, rates);
  const limit =
    firstNotFinite(rates) < 0 ? undefined : slopeAtStart(model.firstOrder.bind(memory), start, end, initial);
  if (limit) rates.set([...limit.subarray(size), ...limit.subarray(v.length, size)]);
  const started = (field: Field, values: Float64Array): Field => (limit ? startingWith(field, start, values) : field);
  const highest = started(written, rates);
  const badEntry = matrix ? firstNotFinite(matrix.values) : -1;
  const badRow = badEntry >= 0 ? matrix!.rowStart.findLastIndex((first) => first <= badEntry) : firstNotFinite(rates);
  if (badRow >= 0) {
    const { order, range } = unknownAt(problem, badRow);
    const name = componentName(problem, badRow) + "'".repeat(order);
    const masses = model.dynamics.isCoupled ? 'a singular matrix of masses' : 'a mass of zero';
    const cause = `a division by zero, a function outside its domain or ${masses}`;
    refuseNumber(range, `${name} is not a finite number at the start, t = ${start}. Look for ${cause}.`);
  }

  const atStart = (field: Field): Field => started(field, limit ? plusProduct(rates, stiffness(), x) : rates);
  const secondOrder = model.isSecondOrder
    ? secondOrderForm(model, memory, stiffness, highest, point, atStart)
    : undefined;
  const energy = once(() => model.energies.energy(memory, point));
  const watched = once(() => watchedBy(model, memory, energy()));
  const firstOrder = once(() =>
    model.firstOrder === model.highest ? highest : started(model.firstOrder.bind(memory), limit ?? initial),
  );
  let constants = new Float64Array(0);
  return {
    settings,
    unknowns: problem.unknowns,
    size,
    initial,
    secondOrder,
    get firstOrder() {
      return firstOrder();
    },
    get watched() {
      return watched();
    },
    get whyNoEnergy() {
      return energy().whyNot;
    },
    balance: once(() => model.balances().at(memory, point, energy())),
    get switches() {
      return model.switches();
    },
    implicitForm:
      hasSparseMasses && (model.isSecondOrder || v.length === 0)
        ? {
            masses: once(() => withoutZeros(model.implicitForm().masses.bind(memory)(start, point.x, point.v))),
            force: once(() => model.implicitForm().force.bind(memory)),
          }
        : undefined,
    jumps: problem.resets.length + problem.impulses.size > 0,
    hybrid(literal) {
      return (literal ? model.literal : model.hybrid)()(memory, this);
    },
    semilinear: once(() => ({
      linear: model.semilinear().linear.bind(memory),
      rest: model.semilinear().rest.bind(memory),
    })),
    sectionCondition: () => model.section()(memory),
    roughSection: () => model.roughSection()(memory),
    get fields() {
      return model.fields();
    },
    get places() {
      return model.places();
    },
    get grid() {
      return model.grid();
    },
    get constants() {
      const wanted = workshop.tapes.constants;
      if (constants.length < wanted.length) constants = Float64Array.from(wanted, (expr) => memory.number(expr));
      return constants;
    },
    componentName: (index) => componentName(problem, index),
    // Last, since what follows a spread is slow to define, and continuation binds thousands of systems.
    ...model.requests(memory),
    ...model.searches(memory),
    ...variants,
  };
}

function secondOrderForm(
  model: Model,
  memory: Memory,
  stiffness: () => SparseMatrix,
  acceleration: Field,
  start: Point,
  started: (perturbation: Field) => Field,
): SecondOrderForm {
  const perturbation = once(() =>
    model.perturbation.table() === model.highest.table() ? acceleration : started(model.perturbation.bind(memory)),
  );
  const potential = once(() => model.energies.potential(memory, start, stiffness()));
  return {
    get matrix() {
      return stiffness();
    },
    isMatrixDear: model.dynamics.hasSparseMasses,
    acceleration,
    pointwise: (size) => model.pointwise(size)?.bind(memory),
    get perturbation() {
      return perturbation();
    },
    get potential() {
      return potential();
    },
  };
}

function watchedBy(model: Model, memory: Memory, { formula, integral }: Energy): Watched {
  const { invariants, error } = model.problem;
  const values: VectorFunction = model.watching(formula).bind(memory);
  return {
    invariants: [...(formula ? ['energy'] : []), ...invariants.map(({ name }) => name)],
    hasExact: error !== undefined,
    values: integral ? plusIntegral(values, integral) : values,
  };
}
