import type { System } from '../compile/system';
import type { Range, TextEdit } from '../language/diagnostic';
import { applyEdits, lineAdded, replace } from '../language/edits';
import { isEquation, type Target, targetOf } from '../language/names/target';
import { spellingKey } from '../language/syntax/letters';
import type { Node, Relation, Tree } from '../language/syntax/tree';
import { plainNumber } from '../language/syntax/walk';
import { maxNorm, tabulate, volumeOf } from '../numerics/vector';
import { seriesName } from './series';
import { type Move, numberEdit, type Slider } from './sliders';
import type { Series } from './types';

/** A larger state has too many initial values to set by hand. */
const MOST_COMPONENTS = 12;

/** One statement that gives initial values, or that would. */
interface Start {
  /** Its left side, as an override names it. */
  readonly head: string;
  readonly series: readonly Series[];
  readonly isVector: boolean;
  readonly relation?: Relation;
}

/** The sliders of a small system's initial values, and what moving them changes in its text. */
export class StartSliders {
  private readonly starts: Start[] = [];
  private readonly relations: readonly Relation[];

  constructor(
    private readonly tree: Tree,
    private readonly system: System,
  ) {
    this.relations = tree.statements.filter((one) => one.kind === 'relation').filter((one) => !isEquation(one));
    if (system.initial.length > MOST_COMPONENTS || system.twoPoint || system.control) return;
    for (const { name, order, shape, origin, offset, complex } of system.unknowns) {
      for (let primes = 0; primes < order && !complex && shape.length <= 1; primes++) {
        const series = tabulate(volumeOf(shape), (at) => offset + primes * system.size + at);
        this.starts.push(...this.startsOf(name + "'".repeat(primes), series, origin[0]));
      }
    }
  }

  /** `now` is the system of the run, whose start may follow a parameter. */
  sliders(now: System = this.system): Slider[] {
    const { system } = this;
    return this.starts.flatMap(({ series }) =>
      series.map((one) => {
        const [name, written] = [this.nameOf(one), system.initial[one]];
        const reach = 2 * (Math.abs(written) || maxNorm(system.initial) || 1);
        const start = { series: seriesName(system, one), value: now.initial[one] ?? written };
        return { name, label: name, scale: 'linear', min: -reach, max: reach, written, start };
      }),
    );
  }

  /** For `Overrides.set`. */
  overrides(moves: readonly Move[]): Map<string, string> {
    return new Map(this.changed(moves).map((start) => [start.head, this.rightSide(start, moves)]));
  }

  edits(moves: readonly Move[]): TextEdit[] {
    const changed = this.changed(moves);
    const statement = (start: Start): string => `${start.head} = ${this.rightSide(start, moves)}`;
    const added = changed.filter(({ relation }) => !relation).map(statement);
    const edits = changed.flatMap((start) => {
      if (!start.relation) return [];
      const chain = this.chainOf(start.relation);
      if (chain.length === 1) return this.editsWithin(start, start.relation.right, moves);
      if (chain[0] !== start.relation) return [];
      const links = chain.map((link) => {
        const own = changed.find(({ relation }) => relation === link);
        return own ? statement(own) : this.quote(link);
      });
      return replace({ start: chain[0].start, end: chain.at(-1)!.end }, links.join(', '));
    });
    return added.length > 0 ? [...edits, lineAdded(this.tree.text, added.join('\n'))] : edits;
  }

  private quote({ start, end }: Range): string {
    return this.tree.text.slice(start, end);
  }

  private nameOf(series: Series): string {
    return `${seriesName(this.system, series)}(${Number(this.system.settings.time.value.start.toPrecision(6))})`;
  }

  private startsOf(name: string, series: readonly Series[], origin: number | undefined): Start[] {
    const spelled = ({ name: own, primes }: Target): string => own.name + "'".repeat(primes);
    const all = this.relations.flatMap((relation) => {
      const target = targetOf(relation.left);
      return target?.arguments?.length === 1 ? { relation, target } : [];
    });
    const exact = all.filter(({ target }) => spelled(target) === name);
    const given =
      exact.length > 0 ? exact : all.filter(({ target }) => spellingKey(spelled(target)) === spellingKey(name));
    const isVector = origin !== undefined;
    if (given.length === 0) return [{ head: `${name}(${this.system.settings.time.value.start})`, series, isVector }];
    return given.flatMap(({ relation, target }): Start[] => {
      const time = `(${this.quote(target.arguments![0])})`;
      if (target.indices.length === 0) return [{ head: spelled(target) + time, series, isVector, relation }];
      const index = plainNumber(target.indices[0]);
      const element = series[(index ?? NaN) - origin!];
      return relation.clause || element === undefined
        ? []
        : [{ head: `${spelled(target)}[${index}]${time}`, series: [element], isVector: false, relation }];
    });
  }

  /** The links of `x(0) = y(0) = 1`, which share their sides. */
  private chainOf(relation: Relation): Relation[] {
    const { relations } = this;
    const isLinked = (at: number): boolean => relations[at]?.end > relations[at + 1]?.start;
    let [first, last] = [relations.indexOf(relation), relations.indexOf(relation)];
    while (isLinked(first - 1)) first--;
    while (isLinked(last)) last++;
    return relations.slice(first, last + 1);
  }

  private movedTo(series: Series, moves: readonly Move[]): number | undefined {
    return moves.find(({ name }) => name === this.nameOf(series))?.value;
  }

  /** Moving one link of a chain leaves the others where they were. */
  private changed(moves: readonly Move[]): Start[] {
    const moved = this.starts.filter(({ series }) => series.some((one) => this.movedTo(one, moves) !== undefined));
    const links = moved.flatMap(({ relation }) => (relation ? this.chainOf(relation) : []));
    return this.starts.filter((start) => moved.includes(start) || links.includes(start.relation!));
  }

  private numbers({ series, isVector }: Start, moves: readonly Move[]): string {
    const values = series.map((one) => this.movedTo(one, moves) ?? this.system.initial[one]).join(', ');
    return isVector ? `[${values}]` : values;
  }

  /** The other elements of a list keep their formulas. */
  private editsWithin(start: Start, right: Node, moves: readonly Move[]): TextEdit[] {
    const elements = !start.isVector ? [right] : right.kind === 'list' ? right.rows.flat() : [];
    if (elements.length !== start.series.length) return [replace(right, this.numbers(start, moves))];
    return elements.flatMap((element, at) => {
      const value = this.movedTo(start.series[at], moves);
      return value === undefined ? [] : numberEdit(element, value);
    });
  }

  private rightSide(start: Start, moves: readonly Move[]): string {
    const { relation } = start;
    if (!relation || !start.isVector || this.chainOf(relation).length > 1) return this.numbers(start, moves);
    const { right } = relation;
    // An override is one line, in which a comment would swallow the rest.
    if (/[\r\n]/.test(this.quote(right))) return this.numbers(start, moves);
    const edited = applyEdits(this.tree.text.slice(0, right.end), this.editsWithin(start, right, moves));
    return edited.slice(right.start);
  }
}
