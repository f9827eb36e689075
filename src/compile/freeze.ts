import { remember } from '../numerics/memo';
import { volumeOf } from '../numerics/vector';
import type { Algebra } from '../program/algebra';
import { type Expr, isFixed, loopsOf, MODE, spanOf, STATE, type Table, TIME } from '../program/expression';
import { LIMITS } from '../program/limits';
import { arrayOf } from '../program/lookup';
import { mapValues, positionIn, Transform } from '../program/rewrite';
import type { Cells } from './events';

/** A function whose values are divided into cells: at 0, at the whole numbers, or at some levels. */
export interface Partitioned {
  readonly value: Expr;
  readonly cells: Cells;
}

/** The condition of a node that jumps or has a kink. It has a mode for each value of its loops, from `firstMode` on. */
export interface FrozenCondition extends Partitioned {
  readonly firstMode: number;
  readonly count: number;
  /** The `dirac` node, if the mode stands for an impulse and not for a cell. */
  readonly impulse?: Expr;
}

function varies({ depends }: Expr): boolean {
  return (depends & (TIME | STATE)) !== 0;
}

/** The zeros of a function as the walls of cells. Those of mod(a, P) + c are where (a + c)/P is whole. */
export function zerosOf(g: Algebra, value: Expr): Partitioned & { readonly stretch: Expr } {
  const [factor, rest] = g.coefficient(value);
  const [teeth, shift] = rest.op === 'add' ? rest.operands : [rest, g.zero];
  if (teeth.op !== 'mod' || !isFixed(shift) || !isFixed(teeth.operands[1]))
    return { value, cells: 'sign', stretch: g.one };
  const [phase, period] = teeth.operands;
  const level = g.div(g.neg(shift), period);
  const isReached = g.and(g.apply('le', g.zero, level), g.apply('le', level, g.one));
  const rising = g.apply('sign', g.mul(factor, period));
  const turns = g.mul(rising, g.div(g.add(phase, shift), period));
  const stretch = g.apply('abs', g.mul(factor, period));
  return { value: g.select(isReached, turns, g.number(1 / 2)), cells: 'floor', stretch };
}

/**
 * Makes a program smooth: each node that switches reads its cell from the input `modes`, and carries its branch on
 * beyond the switch. This is how Modelica treats relations (language specification 3.6, section 8.5).
 */
export class Freeze extends Transform<Expr> {
  /** Each after those that its function reads. */
  readonly conditions: FrozenCondition[] = [];
  private readonly modes: Table;
  private readonly tables = new Map<Table, Table>();
  private readonly known = new Map<string, Expr>();
  modeCount = 0;

  constructor(g: Algebra) {
    super(g, TIME | STATE);
    this.modes = g.input('modes', LIMITS.elements, MODE);
  }

  table(table: Table): Table {
    this.reach([table]);
    return this.tables.get(table) ?? table;
  }

  protected outside(node: Expr): Expr {
    return node;
  }

  protected enter(table: Table): void {
    if (table.input) return;
    const { g } = this;
    const { size, combine, solve } = table;
    let hasChanged = false;
    const fills = mapValues(table.fills, (value) => {
      hasChanged ||= this.of(value) !== value;
      return this.of(value);
    });
    const [matrix, right] = solve ? [this.table(solve.matrix), this.table(solve.right)] : [];
    if (matrix && right && (matrix !== solve?.matrix || right !== solve.right)) {
      this.tables.set(table, g.solve(matrix, right));
    } else if (hasChanged) this.tables.set(table, g.table(size, combine, fills));
  }

  protected visit(node: Expr): Expr {
    const operands = node.operands.map((operand) => this.of(operand));
    if (node.op === 'load') return this.g.load(this.table(node.table!), operands[0]);
    return (operands.some(varies) && this.frozen(node, operands)) || this.g.rebuild(node, operands);
  }

  private frozen(node: Expr, [a, b]: readonly Expr[]): Expr | undefined {
    const { g } = this;
    const isBelow = (value: Expr): Expr => g.apply('lt', this.signOf(value), g.zero);
    const floorOf = (value: Expr): Expr => this.modeOf({ value, cells: 'floor' });
    switch (node.op) {
      case 'lt':
      case 'le':
        return g.apply(node.op, g.zero, this.signOf(g.sub(b, a)));
      case 'sign':
        return this.signOf(a);
      case 'abs':
        return g.select(isBelow(a), g.neg(a), a);
      case 'min':
        return g.select(isBelow(g.sub(b, a)), b, a);
      case 'max':
        return g.select(isBelow(g.sub(b, a)), a, b);
      case 'floor':
        return floorOf(a);
      case 'interval':
        return this.modeOf({ value: b, cells: arrayOf(a.value) });
      case 'ceil':
        return g.neg(floorOf(g.neg(a)));
      case 'round':
        return floorOf(g.offset(a, 1 / 2));
      case 'mod':
        return g.sub(a, g.mul(b, floorOf(g.div(a, b))));
      case 'dirac': {
        const zeros = zerosOf(g, a);
        return g.div(this.modeOf(zeros, node), zeros.stretch);
      }
      case 'atan2': {
        const [side, angle] = [this.signOf(a), g.apply('atan2', a, b)];
        const isOverCut = g.and(g.apply('lt', b, g.zero), g.apply('lt', g.mul(side, angle), g.zero));
        return g.add(angle, g.select(isOverCut, g.scale(2 * Math.PI, side), g.zero));
      }
      default:
        return undefined;
    }
  }

  /** a and -a share a mode, so that friction on two bodies sticks for both at once. */
  private signOf(value: Expr): Expr {
    const { g } = this;
    if (!varies(value)) return g.apply('sign', value);
    const [factor, rest] = g.coefficient(value);
    return g.mul(g.apply('sign', factor), this.modeOf({ value: rest, cells: 'sign' }));
  }

  private modeOf({ value, cells }: Partitioned, impulse?: Expr): Expr {
    const { g } = this;
    const key = `${value.id} ${cells} ${impulse?.id}`;
    return remember(this.known, key, () => {
      const loops = loopsOf([value]);
      const [firstMode, count] = [this.modeCount, volumeOf(loops.map(spanOf))];
      this.modeCount += count;
      this.conditions.push({ value, cells, firstMode, count, impulse });
      return g.load(this.modes, g.offset(positionIn(g, loops), firstMode));
    });
  }
}
