import type { System, VectorFunction } from '../../src/compile/system';
import type { Tape } from '../../src/codegen/tape';
import { call, dense, expectClose } from '../language/helpers';

const MEANINGS = {
  ...Object.fromEntries(['abs', 'sqrt', 'floor', 'ceil', 'min', 'max'].map((name) => [name, Math[name]])),
  neg: (a) => -a,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  lt: (a, b) => +(a < b),
  le: (a, b) => +(a <= b),
  eq: (a, b) => +(a === b),
  ne: (a, b) => +(a !== b),
};

export function runTape(tape: Tape, { constants }: System, t: number, x: number[], v: number[]) {
  const values: number[] = [];
  for (const step of tape.instructions) {
    if (step.op === 'number') values.push(step.value);
    else if (step.op === 'time') values.push(t);
    else if ('index' in step) values.push({ constant: constants, x, v }[step.op][step.index]);
    else if (step.op === 'select') values.push(values[values[step.condition] !== 0 ? step.a : step.b]);
    else if (step.op === 'call') values.push(step.apply(...step.operands.map((at) => values[at])));
    else values.push(MEANINGS[step.op](...[step.a, ...('b' in step ? [step.b] : [])].map((at) => values[at])));
  }
  return tape.outputs.map((at) => values[at]);
}

/** The derivative at 0, by differences of order four. */
export function slopeOf(f: (s: number) => number[], h = 1e-4) {
  const [a, b, c, d] = [-2, -1, 1, 2].map((k) => f(k * h));
  return a.map((_, i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / (12 * h));
}

export const moved = (y: number[], s: number, direction: number[]) => y.map((value, i) => value + s * direction[i]);

/** Holds every form of a system to its first-order field, and derivatives to differences. */
export function expectConsistent(system: System, tolerance = 1e-7) {
  const { firstOrder, secondOrder, size } = system;
  const t = 0.3;
  const y = [...system.initial].map((value, i) => value + 0.01 * Math.sin(i + 1));
  const flow = call(firstOrder, t, y);
  const direction = y.map((_, i) => Math.cos(3 * i));
  const times = (matrix, vector) =>
    dense(matrix).map((row) => row.reduce((sum, entry, j) => sum + entry * vector[j], 0));

  for (const field of secondOrder ? [firstOrder, secondOrder.perturbation, secondOrder.acceleration] : [firstOrder]) {
    const split = (state) => (field === firstOrder ? [state, []] : [state.slice(0, size), state.slice(size)]);
    const at = (f: VectorFunction, time, state) => call(f, time, ...(split(state) as [number[], number[]]));
    const [[x, v], [dx, dv]] = [split(y), split(direction)];

    const { byPosition, byVelocity } = field.jacobian(t, Float64Array.from(x), Float64Array.from(v));
    const product = moved(times(byPosition, dx), 1, byVelocity ? times(byVelocity, dv) : x.map(() => 0));
    expectClose(
      product,
      slopeOf((s) => at(field, t, moved(y, s, direction))),
      tolerance,
    );

    const step = 1e-4 / Math.max(1, ...flow.map(Math.abs));
    const orders = [field, field.totalDerivative(1), field.totalDerivative(2)];
    for (const order of [1, 2]) {
      expectClose(
        at(orders[order], t, y),
        slopeOf((s) => at(orders[order - 1], t + s, moved(y, s, flow)), step),
        10 * tolerance,
      );
    }
    for (const f of orders) if (f.tape()) expectClose(runTape(f.tape()!, system, t, x, v), at(f, t, y), 1e-11);
  }
  if (!secondOrder) return;
  const [x, v] = [y.slice(0, size), y.slice(size)];
  expectClose(flow, [...v, ...call(secondOrder.acceleration, t, x, v)], 1e-12);
  expectClose(
    flow.slice(size),
    moved(call(secondOrder.perturbation, t, x, v), -1, times(secondOrder.matrix, x)),
    1e-11,
  );
}
