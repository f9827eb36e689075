// Formulas that the file does not hold, typeset from the program: the equations of a Lagrangian.

import type { System } from '../compile/system';
import type { Equation } from '../language/check/equations';
import type { Problem } from '../language/check/problem';
import { remember } from '../numerics/memo';
import { type Expr, nodesOf } from '../program/expression';
import { nameTex, numberTex, signedTex } from './tex';

/** A number times some powers, each under the TeX of its base. */
interface Monomial {
  readonly factor: number;
  readonly powers: ReadonlyMap<string, number>;
}

/** A formula that would have more terms, or has a long sum, is not written out. */
const MOST_TERMS = 60;
const MOST_NODES = 1500;

function times(a: Monomial, b: Monomial): Monomial {
  const powers = new Map(a.powers);
  for (const [base, exponent] of b.powers) powers.set(base, (powers.get(base) ?? 0) + exponent);
  return { factor: a.factor * b.factor, powers: new Map([...powers].filter(([, exponent]) => exponent !== 0)) };
}

function collected(terms: readonly Monomial[]): Monomial[] {
  const sums = new Map<string, Monomial & { size: number }>();
  for (const { factor, powers } of terms) {
    const key = [...powers].sort().join();
    const before = sums.get(key) ?? { factor: 0, size: 0 };
    sums.set(key, { powers, factor: before.factor + factor, size: before.size + Math.abs(factor) });
  }
  return [...sums.values()].filter(({ factor, size }) => Math.abs(factor) > 8 * Number.EPSILON * size);
}

/** Multiplies a formula out, so that like terms meet. */
class Expansion {
  /** Constants come first in a product, then functions, then the unknowns by their order. */
  private readonly ranks = new Map<string, number>();
  private readonly known = new Map<Expr, Monomial[]>();

  constructor(
    private readonly problem: Problem,
    private readonly system: System,
  ) {}

  tex(node: Expr): string {
    const highest = ({ powers }: Monomial): number =>
      Math.max(0, ...[...powers.keys()].map((base) => this.ranks.get(base)!));
    const terms = this.of(node).toSorted((a, b) => highest(b) - highest(a));
    return signedTex(terms.map((term) => ({ negative: term.factor < 0, tex: this.termTex(term) })));
  }

  private termTex({ factor, powers }: Monomial): string {
    const sorted = [...powers].sort(([a], [b]) => this.ranks.get(a)! - this.ranks.get(b)!);
    const [above, below] = [1, -1].map((sign) =>
      sorted
        .filter(([, exponent]) => sign * exponent > 0)
        .map(([base, exponent]) => (sign * exponent === 1 ? base : `{${base}}^{${sign * exponent}}`))
        .join('\\,'),
    );
    const number = Number(Math.abs(factor).toPrecision(12));
    const top = `${number !== 1 || !above ? numberTex(number) : ''} ${above}`;
    return below ? `\\frac{${top}}{${below}}` : top;
  }

  private atom(tex: string, rank: number, exponent = 1): Monomial[] {
    this.ranks.set(tex, rank);
    return [{ factor: 1, powers: new Map([[tex, exponent]]) }];
  }

  private of(node: Expr): Monomial[] {
    return remember(this.known, node, () => this.expand(node));
  }

  private expand(node: Expr): Monomial[] {
    const { inputs, parameters } = this.problem;
    const { op, value, operands, depends } = node;
    const [a, b] = operands;
    const enclosed = (inner: Expr): string => `\\left(${this.tex(inner)}\\right)`;
    const product = (left: Monomial[], right: Monomial[]): Monomial[] | false =>
      left.length * right.length <= MOST_TERMS && collected(left.flatMap((x) => right.map((y) => times(x, y))));
    const power = (base: Expr, exponent: number): Monomial[] => {
      const [only, other] = this.of(base);
      if (!only || other || !Number.isInteger(exponent))
        return this.atom(enclosed(base), base.depends ? 1 : 0, exponent);
      return [
        {
          factor: only.factor ** exponent,
          powers: new Map([...only.powers].map(([tex, own]) => [tex, own * exponent])),
        },
      ];
    };
    if (op === 'number') return value === 0 ? [] : [{ factor: value, powers: new Map() }];
    if (op === 'parameter') return this.atom(nameTex(parameters[value].name), 0);
    if (op === 'time') return this.atom(nameTex(this.system.settings.variable), 1);
    if (op === 'load') {
      const primes = [inputs.x, inputs.v, inputs.highest].indexOf(node.table!);
      const [, name, indices] = /^([^[]+)(?:\[(.*)\])?$/.exec(this.system.componentName(a.value))!;
      return this.atom(nameTex(name, indices ? [indices] : [], primes), 2 + primes);
    }
    if (op === 'add') return collected([...this.of(a), ...this.of(b)]);
    if (op === 'pow' && b.op === 'number') return power(a, b.value);
    const whole = op === 'mul' ? product(this.of(a), this.of(b)) : op === 'div' && product(this.of(a), power(b, -1));
    const rank = depends ? 1 : 0;
    if (whole) return whole;
    if (op === 'mul' || op === 'div' || op === 'pow')
      return this.atom(`{${enclosed(a)}}${{ mul: '', div: '/', pow: '^' }[op]}{${enclosed(b)}}`, rank);
    return this.atom(
      `\\operatorname{${op}}\\mathopen{}\\left(${operands.map((operand) => this.tex(operand)).join(', ')}\\right)`,
      rank,
    );
  }
}

/** The scalar equations that some rows state, if they are few and plain enough to be read. */
export function derivedTex(problem: Problem, system: System, equations: readonly Equation[]): string[] {
  const { g } = problem;
  const sides = equations.flatMap(({ rows }) => rows.map(({ left, right }) => g.sub(left, right)));
  const nodes = nodesOf(sides);
  if (nodes.length > MOST_NODES || nodes.some(({ loops, table }) => loops.length > 0 || (table && !table.input)))
    return [];
  const expansion = new Expansion(problem, system);
  return sides.map((side) => `${expansion.tex(side)} = 0`);
}
