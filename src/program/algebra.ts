import { type Expr, isFixed, isWhole } from './expression';
import { Graph } from './graph';
import { COMPARISONS, EVEN, meaningOf, ODD, type Operation } from './operations';

/** Combines many terms as a balanced tree, and a few from left to right. */
export function combineAll(terms: readonly Expr[], combine: (a: Expr, b: Expr) => Expr): Expr {
  if (terms.length <= 16) return terms.reduce((a, b) => combine(a, b));
  const half = terms.length >> 1;
  return combine(combineAll(terms.slice(0, half), combine), combineAll(terms.slice(half), combine));
}

/**
 * Makes expressions in a normal form. Constants stay as written, so that they round as the reader expects. In all else,
 * signs and fixed coefficients move outwards, and quotients and roots become powers; `polish` undoes that at the end.
 */
export class Algebra extends Graph {
  apply(op: Operation, ...operands: Expr[]): Expr {
    const [a, b, c] = operands;
    if (op === 'select') return this.select(a, b, c);
    if (op === 'dirac') return this.raw(op, a);
    if (operands.every((operand) => operand.op === 'number')) {
      return this.number(meaningOf(op)(...operands.map(({ value }) => value)));
    }
    if (op === 'add' || op === 'sub' || op === 'mul' || op === 'div' || op === 'pow') return this[op](a, b);
    if (op === 'neg') return this.neg(a);
    if (op === 'sqrt' && a.depends) return this.power(a, 0.5);
    if (op === 'hold' && !a.depends) return a;
    if (COMPARISONS.has(op)) return this.compare(op, a, b);
    if (op === 'mod' && isWhole(a) && b.op === 'number' && b.min > 0) {
      const turns = Math.floor(a.min / b.value);
      if (turns === Math.floor(a.max / b.value)) return this.offset(a, -turns * b.value);
    }
    if (a.depends && this.isNegated(a)) {
      if (EVEN.has(op)) return this.raw(op, this.neg(a));
      if (ODD.has(op)) return this.neg(this.raw(op, this.neg(a)));
    }
    return this.raw(op, ...operands);
  }

  /** The node with other operands. */
  rebuild(node: Expr, operands: readonly Expr[]): Expr {
    if (operands.every((operand, at) => operand === node.operands[at])) return node;
    return node.table ? this.load(node.table, operands[0]) : this.apply(node.op as Operation, ...operands);
  }

  add(a: Expr, b: Expr): Expr {
    if (a.op === 'number' && b.op === 'number') return this.number(a.value + b.value);
    if (a === this.zero || b === this.zero) return a === this.zero ? b : a;
    if (!a.depends && !b.depends) return isWhole(a) && isWhole(b) ? this.addIndices(a, b) : this.raw('add', a, b);
    const [[factorA, restA], [factorB, restB]] = [this.coefficient(a), this.coefficient(b)];
    if (restA === restB) return this.mul(this.add(factorA, factorB), restA);
    // One order and one sign, so that a - b and b - a share their work.
    const [first, second] = restB !== this.one && (restA === this.one || restB.id < restA.id) ? [b, a] : [a, b];
    if (!this.isNegated(first)) return this.raw('add', first, second);
    return this.neg(this.raw('add', this.neg(first), this.neg(second)));
  }

  mul(a: Expr, b: Expr): Expr {
    if (a.op === 'number' && b.op === 'number') return this.number(a.value * b.value);
    if (a === this.zero || b === this.zero) return this.zero;
    if (a === this.one || b === this.one) return a === this.one ? b : a;
    if (!a.depends && !b.depends) return b.op === 'number' ? this.mulConstants(b, a) : this.mulConstants(a, b);
    const [[factorA, restA], [factorB, restB]] = [this.coefficient(a), this.coefficient(b)];
    const [[numberA, symbolA], [numberB, symbolB]] = [this.numberIn(factorA), this.numberIn(factorB)];
    const factor = this.mul(this.number(numberA * numberB), this.mul(symbolA, symbolB));
    const rest = this.mulVarying(restA, restB);
    return factor === this.zero ? factor : factor === this.one ? rest : this.raw('mul', factor, rest);
  }

  neg(a: Expr): Expr {
    return this.mul(this.number(-1), a);
  }

  sub(a: Expr, b: Expr): Expr {
    return this.add(a, this.neg(b));
  }

  div(a: Expr, b: Expr): Expr {
    if (a.op === 'number' && b.op === 'number') return this.number(a.value / b.value);
    if (b === this.one || a === this.zero) return a;
    if (b.depends) return this.mul(a, this.power(b, -1));
    return a.depends ? this.mul(a, this.div(this.one, b)) : this.raw('div', a, b);
  }

  pow(base: Expr, exponent: Expr): Expr {
    return exponent.op === 'number' ? this.power(base, exponent.value) : this.raw('pow', base, exponent);
  }

  power(base: Expr, exponent: number): Expr {
    if (base.op === 'number') return this.number(base.value ** exponent);
    if (exponent === 0 || exponent === 1) return exponent === 0 ? this.one : base;
    if (base.depends && Number.isInteger(exponent)) {
      const [factor, rest] = this.coefficient(base);
      // A high power of a coefficient alone could overflow where the whole does not.
      if (factor !== this.one && (Math.abs(exponent) <= 4 || factor.value === -1)) {
        return this.mul(this.power(factor, exponent), this.power(rest, exponent));
      }
      const [inner, times] = this.exponentIn(base);
      if (times !== 1) return this.power(inner, times * exponent);
    }
    return this.raw('pow', base, this.number(exponent));
  }

  select(condition: Expr, a: Expr, b: Expr): Expr {
    if (condition.op === 'number') return condition.value !== 0 ? a : b;
    if (a === this.one && b === this.zero && condition.min === 0 && condition.max === 1) return condition;
    return a === b ? a : this.raw('select', condition, a, b);
  }

  and(a: Expr, b: Expr): Expr {
    return a === b ? a : this.select(a, this.select(b, this.one, this.zero), this.zero);
  }

  or(a: Expr, b: Expr): Expr {
    return a === b ? a : this.select(a, this.one, this.select(b, this.one, this.zero));
  }

  not(a: Expr): Expr {
    return this.select(a, this.zero, this.one);
  }

  /** Whether first <= index <= last. */
  within(index: Expr, first: number, last: number): Expr {
    return this.and(this.apply('le', this.number(first), index), this.apply('le', index, this.number(last)));
  }

  sum(terms: readonly Expr[]): Expr {
    return terms.length === 0 ? this.zero : combineAll(terms, (a, b) => this.add(a, b));
  }

  scale(factor: number, a: Expr): Expr {
    return this.mul(this.number(factor), a);
  }

  offset(a: Expr, by: number): Expr {
    return this.add(a, this.number(by));
  }

  /** The place of an element in an array that is stored row by row. */
  flatIndex(indices: readonly Expr[], shape: readonly number[]): Expr {
    return indices.reduce((flat, index, axis) => this.add(this.scale(shape[axis], flat), index), this.zero);
  }

  /** An expression as a fixed factor times the rest. */
  coefficient(a: Expr): [Expr, Expr] {
    if (isFixed(a)) return [a, this.one];
    return a.op === 'mul' && isFixed(a.operands[0]) ? [a.operands[0], a.operands[1]] : [this.one, a];
  }

  /** An expression as a base to the power of a number. */
  exponentIn(a: Expr): [Expr, number] {
    return a.op === 'pow' && a.operands[1].op === 'number' ? [a.operands[0], a.operands[1].value] : [a, 1];
  }

  isNegated(a: Expr): boolean {
    return this.numberIn(this.coefficient(a)[0])[0] < 0;
  }

  private numberIn(a: Expr): [number, Expr] {
    if (a.op === 'number') return [a.value, this.one];
    return a.op === 'mul' && a.operands[0].op === 'number' ? [a.operands[0].value, a.operands[1]] : [1, a];
  }

  private offsetIn(a: Expr): [Expr, number] {
    if (a.op === 'number') return [this.zero, a.value];
    const hasOffset = a.op === 'add' && a.operands[1].op === 'number' && isWhole(a);
    return hasOffset ? [a.operands[0], a.operands[1].value] : [a, 0];
  }

  /** Sums of whole numbers are exact in any order, so the offset can always stand last. */
  private addIndices(a: Expr, b: Expr): Expr {
    const [[restA, offsetA], [restB, offsetB]] = [this.offsetIn(a), this.offsetIn(b)];
    const [[timesA, baseA], [timesB, baseB]] = [this.numberIn(restA), this.numberIn(restB)];
    let rest = restA === this.zero ? restB : restA;
    if (baseA === baseB) rest = this.scale(timesA + timesB, baseA);
    else if (restA !== this.zero && restB !== this.zero) rest = this.raw('add', restA, restB);
    const offset = this.number(offsetA + offsetB);
    return offset === this.zero ? rest : rest === this.zero ? offset : this.raw('add', rest, offset);
  }

  private mulConstants(a: Expr, b: Expr): Expr {
    if (a.op !== 'number') return this.raw('mul', a, b);
    const [rest, offset] = this.offsetIn(b);
    if (offset !== 0 && isWhole(a)) return this.offset(this.mul(a, rest), a.value * offset);
    const [times, base] = this.numberIn(b);
    const isExact = Math.abs(times) === 1 || a.value === -1 || (isWhole(a) && isWhole(b));
    return base !== b && isExact ? this.scale(a.value * times, base) : this.raw('mul', a, b);
  }

  private mulVarying(a: Expr, b: Expr): Expr {
    if (a === this.one || b === this.one) return a === this.one ? b : a;
    const [[baseA, timesA], [baseB, timesB]] = [this.exponentIn(a), this.exponentIn(b)];
    if (baseA === baseB && timesA * timesB > 0) return this.power(baseA, timesA + timesB);
    return a.id < b.id ? this.raw('mul', a, b) : this.raw('mul', b, a);
  }

  private compare(op: Operation, a: Expr, b: Expr): Expr {
    if (isWhole(a) && isWhole(b)) {
      const { min, max } = this.sub(a, b);
      const outcomes = [min, Math.min(max, Math.max(min, 0)), max].map((gap) => meaningOf(op)(gap, 0));
      if (outcomes.every((outcome) => outcome === outcomes[0])) return this.number(outcomes[0]);
    }
    return this.raw(op, a, b);
  }
}
