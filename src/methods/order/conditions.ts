import { factorial } from '../../numerics/phi';
import type { Shape } from '../method';
import { type RowSeries, seriesOf, type TableauSeries } from './series';
import { chain, type Tree } from './tree';

// The exact solution and a step are both sums of terms M^l x, where x is q, q' or a derivative of f applied to such
// terms: a tree. A method has order r if the factors of all terms agree up to h^r. This gives Butcher's conditions for
// a Runge-Kutta tableau, those of Wu, Liu and Shi (Theorem 11.3) for an ERKN tableau, and Coleman's for a hybrid one.

/** No higher order is checked. Soon beyond it, rounding would hide the least true defects. */
export const HIGHEST_ORDER = 12;
const MOST_TREES = 30_000;
const TOLERANCE = 1e-8;

export interface Condition {
  /** The left side, in the notation of docs/compare.md: `b · (c * abar e)`. */
  readonly formula: string;
  readonly expected: number;
  readonly actual: number;
  readonly holds: boolean;
  /** Absent for a term without f. */
  readonly subject?: Subject;
}

/** The tree of a condition, which is the same object in all its conditions. */
export interface Subject {
  readonly tree: Tree;
  /** The least order that has a condition on it. */
  readonly order: number;
  /** The number of ways to map the tree onto itself. */
  readonly symmetry: number;
}

export interface OrderCheck {
  readonly order: number;
  /** Those up to that order. */
  readonly conditions: readonly Condition[];
  /** The conditions of the next order that fail, simplest first. None if the order may be higher. */
  readonly failures: readonly Condition[];
}

/** The x of a term. In the exact solution M^l x has the factor (-1)^l weight (t/h)^n / n!, with n = degree + 2 l. */
interface Base {
  readonly degree: number;
  readonly weight: number;
  /** For a tree, its factor in the force of each stage. Otherwise x is q or h q', by the degree. */
  readonly forces?: readonly number[];
  readonly subject?: Subject;
  readonly name: string;
}

/** An argument of a derivative of f. Its factor is `values` in the stages, and `weight (t/h)^order` in the solution. */
interface Branch {
  readonly order: number;
  readonly weight: number;
  readonly values: readonly number[];
  readonly name: string;
  readonly tree: Tree;
  readonly symmetry: number;
}

/**
 * The stages that tend to the same multiple gamma of y as h goes to 0. Unless that is 1, f there is another function,
 * of which the exact solution has no terms.
 */
interface Anchor {
  /** 1 for each of these stages, and 0 for the others. */
  readonly members: readonly number[];
  readonly weight: 0 | 1;
  /** Absent if all stages begin at y. */
  readonly name?: string;
}

function anchorsOf({ positions }: TableauSeries): Anchor[] {
  const gammas = positions.map(({ state }) => state[0][0]);
  const distinct = [1, ...gammas].filter((gamma, at, all) => all.findIndex((one) => agree(one, gamma, 1)) === at);
  return distinct.map((gamma, at) => ({
    members: gammas.map((one) => Number(agree(one, gamma, 1))),
    weight: at === 0 ? 1 : 0,
    name: distinct.length > 1 ? `[gamma=${Number(gamma.toPrecision(10))}]` : undefined,
  }));
}

function agree(actual: number, expected: number, size = expected): boolean {
  return Math.abs(actual - expected) <= TOLERANCE * Math.abs(size);
}

/** The coefficient of V^l in a table or in weights. */
function part(name: string, l: number): string {
  return l === 0 ? name : `${name}⁽${'⁰¹²³⁴⁵⁶⁷⁸⁹'[l]}⁾`;
}

function grouped(name: string): string {
  return /\*|\)\^\d+$/.test(name) ? `(${name})` : name;
}

function productName(branches: readonly Branch[], { name }: Anchor): string {
  const factors = [...new Set(branches)].map((branch) => {
    const count = branches.filter((other) => other === branch).length;
    if (count === 1) return branch.name;
    return branch.name === 'c' ? `c^${count}` : `(${branch.name})^${count}`;
  });
  return [...(name ? [name] : []), ...factors].join(' * ') || 'e';
}

function subjectOf(branches: readonly Branch[], order: number): Subject {
  // Equal branches stand together, so the count of those so far builds up its factorial.
  const symmetry = branches.reduce((all, one, at) => all * one.symmetry * (at + 1 - branches.indexOf(one)), 1);
  return { tree: { vertex: 'f', children: branches.map(({ tree }) => tree) }, order, symmetry };
}

class Expansion {
  readonly bases: Base[];
  private readonly branches: Branch[];
  /** How often the force is integrated for the position. */
  readonly integrations: number;
  private readonly isTwoStep: boolean;
  private readonly anchors: readonly Anchor[];

  constructor(
    private readonly shape: Shape,
    private readonly series: TableauSeries,
  ) {
    this.integrations = shape.form === 'first-order' ? 1 : 2;
    this.isTwoStep = shape.procedure?.kind === 'two-step';
    this.anchors = anchorsOf(series);
    this.bases = ['q', "q'"].slice(0, this.integrations).map((name, degree) => ({ degree, weight: 1, name }));
    this.branches = [{ order: 1, weight: 1, values: series.nodes[0], name: 'c', tree: chain(1), symmetry: 1 }];
  }

  /** The terms of this degree in h, each with its power of M. */
  private terms(degree: number): [Base, number][] {
    const highest = dependsOnV(this.shape) ? Infinity : 0;
    return this.bases.flatMap((base): [Base, number][] => {
      const l = (degree - base.degree) / 2;
      return Number.isInteger(l) && l >= 0 && l <= highest ? [[base, l]] : [];
    });
  }

  /** The sign of M^l in the exact solution. That has no terms in a fitted frequency. */
  private signOf(l: number): number {
    return this.shape.fitted && l > 0 ? 0 : (-1) ** l;
  }

  private factorIn({ state, force }: RowSeries, base: Base, l: number): number {
    const { degree, weight, forces } = base;
    let sum = forces ? forces.reduce((total, value, j) => total + force[l][j] * value, 0) : 0;
    if (!forces && (degree === 0 || !this.isTwoStep)) sum += state[l][degree];
    if (!this.isTwoStep) return sum;
    // The second vector of the state is q less the exact solution a step before.
    for (let k = degree === 0 ? 1 : 0; k <= l; k++) {
      sum -= (state[l - k][1] * (-1) ** (degree + k) * weight) / factorial(degree + 2 * k);
    }
    return sum;
  }

  /** The terms of the stages' positions and velocities that are of this order in h. */
  private addBranches(order: number): void {
    const { positions, velocities, nodes } = this.series;
    const [c, shift] = [nodes[0], nodes[(order - 1) / 2]];
    if (order > 1 && shift?.some((value) => value !== 0)) {
      const name = part('c', (order - 1) / 2);
      this.branches.push({ order, weight: 0, values: shift, name, tree: chain(order), symmetry: 1 });
    }
    const tables = [this.integrations === 1 || this.isTwoStep ? 'a' : 'abar', 'a'];
    [positions, velocities].forEach((rows, derivative) => {
      for (const [base, l] of rows.length > 0 ? this.terms(order + derivative) : []) {
        const weight = (this.signOf(l) * base.weight) / factorial(order);
        const values = rows.map((row) => this.factorIn(row, base, l));
        // An exact term that is no more than a power of c gives no new conditions. Theorem 11.3 keeps those of f.
        const isExact = values.every(
          (value, i) => Math.abs(value - weight * c[i] ** order) <= 1e-13 * (Math.abs(weight) || 1),
        );
        if (isExact && (!base.forces || order === 1)) continue;
        const name = base.forces
          ? `${part(tables[derivative], l)} ${grouped(base.name)}`
          : part(`${derivative ? "Y'" : 'Y'}_${base.name}`, l);
        const { subject } = base;
        const tree = subject
          ? chain(order - subject.order, subject.tree)
          : base.degree === 0
            ? chain(order - 1, { vertex: 'state', children: [] })
            : chain(order);
        this.branches.push({ order, weight, values, name, tree, symmetry: subject?.symmetry ?? 1 });
      }
    });
  }

  /** Adds the trees whose branches have this order in all. False if there are too many. */
  grow(order: number): boolean {
    const { branches, bases, integrations } = this;
    if (order > 0) this.addBranches(order);
    const chosen: Branch[] = [];
    const extend = (anchor: Anchor, from: number, left: number, weight: number, forces: readonly number[]): void => {
      if (left === 0) {
        bases.push({
          degree: order + integrations,
          weight: weight * factorial(order),
          forces,
          subject: subjectOf(chosen, order + 1),
          name: productName(chosen, anchor),
        });
      }
      for (let at = from; branches[at]?.order <= left && bases.length <= MOST_TREES; at++) {
        const branch = branches[at];
        const product = forces.map((value, i) => value * branch.values[i]);
        chosen.push(branch);
        extend(anchor, at, left - branch.order, weight * branch.weight, product);
        chosen.pop();
      }
    };
    for (const anchor of this.anchors) extend(anchor, 0, order, anchor.weight, anchor.members);
    return bases.length <= MOST_TREES;
  }

  /** The conditions that are new at this order. The last row of the change is h q', or a second difference. */
  conditions(order: number): Condition[] {
    const { change } = this.series;
    const rows = [{ name: 'b', row: change[change.length - 1], degree: order + this.integrations - 1 }];
    if (this.integrations === 2 && !this.isTwoStep) rows.push({ name: 'bbar', row: change[0], degree: order });
    return rows.flatMap(({ name, row, degree }) =>
      this.terms(degree).map(([base, l]) => {
        const size = (this.signOf(l) * base.weight) / factorial(this.isTwoStep ? degree : order);
        const expected = this.isTwoStep ? size * (1 + (-1) ** degree) : size;
        const actual = this.factorIn(row, base, l);
        const holds = agree(actual, expected, size || 1 / factorial(order));
        const formula = base.forces
          ? `${part(name, l)} · ${base.name.includes(' * ') ? grouped(base.name) : base.name}`
          : part(`${name === 'b' && !this.isTwoStep ? "y'" : 'y'}_${base.name}`, l);
        return { formula, expected: expected + 0, actual, holds, subject: base.subject };
      }),
    );
  }
}

function dependsOnV({ form, fittedTableau }: Shape): boolean {
  return form === 'adapted' || fittedTableau !== undefined;
}

/** Whether the order of a method follows from its tableau alone. */
export function hasOrderConditions({ procedure, fitted, fittedTableau, force }: Shape): boolean {
  return (
    (!fitted || fittedTableau !== undefined) &&
    force !== 'time-only' &&
    (procedure === undefined || procedure.kind === 'two-step')
  );
}

/** The order of a tableau for any M and any smooth f(t, q), or f(t, q, q'). */
export function checkOrder(shape: Shape, withVelocity: boolean): OrderCheck {
  const length = dependsOnV(shape) ? Math.floor((HIGHEST_ORDER + 1) / 2) + 1 : 1;
  const series = seriesOf(
    shape.fittedTableau ?? ((of) => shape.tableau({ of, v: 0, withVelocity })),
    length,
    withVelocity && shape.form !== 'first-order',
  );
  const expansion = new Expansion(shape, series);
  let conditions: Condition[] = [];
  for (let order = 1; order <= HIGHEST_ORDER; order++) {
    if (!expansion.grow(order - 1)) return { order: order - 1, conditions, failures: [] };
    const added = expansion.conditions(order);
    const failures = added.filter(({ holds }) => !holds).sort((a, b) => a.formula.length - b.formula.length);
    if (failures.length > 0) return { order: order - 1, conditions, failures };
    conditions = conditions.concat(added);
  }
  return { order: HIGHEST_ORDER, conditions, failures: [] };
}
