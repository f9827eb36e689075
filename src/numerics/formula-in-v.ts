import { analyticFunction } from './analytic-function';
import { type Coefficient, over, plus, times } from './coefficient';
import { ANALYTIC, type Complex } from './complex';
import { functionsOf, type FunctionsOfV } from './functions-of-v';

/** A number, V, or an operation of `ANALYTIC` on the results of earlier instructions. */
export type Instruction = number | 'V' | { readonly op: string; readonly operands: readonly number[] };

export type FunctionOfV = (of: FunctionsOfV) => Coefficient;

type Step = (results: readonly Coefficient[], of: FunctionsOfV) => Coefficient;

const HIGHEST_POWER = 32;

function wholePower(base: Coefficient, exponent: number): Coefficient {
  let power: Coefficient = 1;
  for (let count = Math.abs(exponent); count > 0; count--) power = times(power, base);
  return exponent < 0 ? over(1, power) : power;
}

/** The a of an instruction that gives a V. */
function multipleOfV(formula: readonly Instruction[], at: number): number {
  const instruction = formula[at];
  if (instruction === 'V') return 1;
  if (typeof instruction === 'number' || instruction.op !== 'mul') return NaN;
  const [factor, rest] = instruction.operands;
  return typeof formula[factor] === 'number' ? formula[factor] * multipleOfV(formula, rest) : NaN;
}

/** Sums, products, whole powers and phi(k, c^2 V) are exact on a matrix too. Nothing for any other operation. */
function algebraicStep(formula: readonly Instruction[], instruction: Instruction): Step | undefined {
  if (typeof instruction === 'number') return () => instruction;
  if (instruction === 'V') return (_, of) => of.V;
  const { op, operands } = instruction;
  const [a, b] = operands;
  if (op === 'add') return (results) => plus(results[a], results[b]);
  if (op === 'mul') return (results) => times(results[a], results[b]);
  const [first, second] = [formula[a], formula[b]];
  if (op === 'pow' && typeof second === 'number' && Number.isInteger(second) && Math.abs(second) <= HIGHEST_POWER) {
    return (results) => wholePower(results[a], second);
  }
  const c = op === 'phi' ? Math.sqrt(multipleOfV(formula, b)) : NaN;
  return c >= 0 ? (_, of) => of.phi(first as number, c) : undefined;
}

function algebraicFunction(formula: readonly Instruction[]): FunctionOfV | undefined {
  const steps = formula.flatMap((instruction) => algebraicStep(formula, instruction) ?? []);
  if (steps.length < formula.length) return undefined;
  const resultsAt = (of: FunctionsOfV): Coefficient[] => {
    const results: Coefficient[] = [];
    for (const step of steps) results.push(step(results, of));
    return results;
  };
  // A divisor that vanishes at V = 0, if only to rounding, needs the limit.
  const isTame = resultsAt(functionsOf(0)).every((result) => Math.abs(result as number) < 1e12);
  return isTame ? (of) => resultsAt(of)[steps.length - 1] : undefined;
}

/** The last result of a formula as a function of V, be that a number or a matrix, if it is a power series in V. */
export function functionOfV(formula: readonly Instruction[]): FunctionOfV | undefined {
  const algebraic = algebraicFunction(formula);
  if (algebraic) return algebraic;
  const analytic = analyticFunction((z) => {
    const results: Complex[] = [];
    for (const instruction of formula) {
      if (typeof instruction !== 'object') results.push(instruction === 'V' ? z : [instruction, 0]);
      else results.push(ANALYTIC[instruction.op](results[instruction.operands[0]], results[instruction.operands[1]]));
    }
    return results[formula.length - 1];
  });
  return analytic && (({ V }) => analytic(V));
}
