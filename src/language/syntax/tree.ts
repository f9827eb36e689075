import type { Range } from '../diagnostic';
import type { DataFiles } from '../settings';
import type { Builder } from '../vocabulary';

/** A node is its own range in the text. */
export type Node =
  | NumberNode
  | Name
  | Prime
  | Group
  | Unary
  | Sum
  | Product
  | Power
  | Comparison
  | Logic
  | Application
  | Index
  | List
  | Comprehension
  | Derivative
  | Quoted
  | Initial
  | Invalid;

export interface NumberNode extends Range {
  readonly kind: 'number';
  readonly value: number;
  /** If it is written with a unit: where its digits end, and what they were multiplied by. */
  readonly unit?: { readonly from: number; readonly factor: number };
}

/** The range leaves out any primes. Resolving a tree moves them here and sets the meaning. */
export interface Name extends Range {
  readonly kind: 'name';
  readonly name: string;
  readonly primes: number;
  /** Absent for a built-in name, which is then in lower case. */
  readonly symbol?: NameSymbol;
  /** With the primes. */
  readonly written?: Range;
  /** The independent variable is always named t. This is what the file calls it. */
  readonly spelling?: string;
}

export interface Prime extends Range {
  readonly kind: 'prime';
  readonly operand: Node;
  readonly count: number;
  /** Whether it is written in a way that cannot mean a transpose, as d/dt is. */
  readonly isSpelledOut?: boolean;
}

/** A derivative by something other than the time, or a partial one. In d/dt the operand is still to come. */
export interface Derivative extends Range {
  readonly kind: 'derivative';
  readonly operand?: Node;
  readonly variable: Node;
  readonly order: number;
  readonly isPartial: boolean;
}

/** The name of a file, in `load`. */
export interface Quoted extends Range {
  readonly kind: 'quoted';
  readonly text: string;
}

export interface Group extends Range {
  readonly kind: 'group';
  readonly inner: Node;
  /** In a resolved tree, the factor that it follows without a space, as in `a(b + c)`. */
  readonly follows?: Node;
}

export interface Unary extends Range {
  readonly kind: 'unary';
  readonly operator: '-' | '+' | 'not' | '√';
  readonly operand: Node;
}

export interface Sum extends Range {
  readonly kind: 'sum';
  readonly terms: readonly { readonly negative: boolean; readonly node: Node }[];
}

export type ProductOperator = '*' | '/' | '.*' | './' | '·' | '×';

export interface Factor {
  /** Absent on the first factor, and on one that is merely adjacent to the last. */
  readonly operator?: Range & { readonly text: ProductOperator };
  readonly node: Node;
}

export interface Product extends Range {
  readonly kind: 'product';
  readonly factors: readonly Factor[];
}

export interface Power extends Range {
  readonly kind: 'power';
  readonly base: Node;
  readonly exponent: Node;
  readonly operator: '^' | '.^' | 'superscript';
}

export interface Comparison extends Range {
  readonly kind: 'comparison';
  readonly operands: readonly Node[];
  readonly operators: readonly string[];
}

export interface Logic extends Range {
  readonly kind: 'logic';
  readonly operator: 'and' | 'or';
  readonly operands: readonly Node[];
}

export interface Argument {
  readonly name?: Name;
  readonly value: Node;
}

/** Parentheses after a name. Only resolving tells a call from a product, an initial value or a mistaken index. */
export interface Application extends Range {
  readonly kind: 'application';
  readonly callee: Node;
  readonly arguments: readonly Argument[];
  readonly clause?: Clause;
  readonly parentheses: Range;
}

export interface Index extends Range {
  readonly kind: 'index';
  readonly array: Node;
  readonly indices: readonly Node[];
}

export interface List extends Range {
  readonly kind: 'list';
  readonly rows: readonly (readonly Node[])[];
  /** Whether spaces separate the elements, as in MATLAB. */
  readonly spaced: boolean;
}

export interface Comprehension extends Range {
  readonly kind: 'comprehension';
  readonly element: Node;
  readonly clause: Clause;
}

/** An unknown at a given time. Only in resolved trees. */
export interface Initial extends Range {
  readonly kind: 'initial';
  readonly unknown: Name;
  readonly written: Application;
  readonly time: Node;
}

/** Stands where resolving reported an error. */
export interface Invalid extends Range {
  readonly kind: 'invalid';
}

export interface Interval extends Range {
  readonly first: Node;
  readonly last: Node;
}

/** `for i in a..b, j in c..d if condition` */
export interface Clause extends Range {
  readonly loops: readonly { readonly variable: Name; readonly interval: Interval }[];
  readonly condition?: Node;
}

/** `left = right`: a definition, a function, an equation or an initial value. */
export interface Relation extends Range {
  readonly kind: 'relation';
  readonly left: Node;
  readonly right: Node;
  readonly clause?: Clause;
  readonly slider?: Interval;
  /** Of an equation that is derived, and not written: what it is the equation of. */
  readonly subject?: Node;
}

export interface MethodCall extends Range {
  readonly id: string;
  readonly idRange: Range;
  readonly arguments: readonly Argument[];
}

/** `when: relation direction then assignments clause` */
export interface ResetValue {
  readonly form: 'reset';
  readonly relation: Relation;
  readonly direction?: 'rising' | 'falling';
  readonly assignments: readonly Relation[];
  readonly clause?: Clause;
}

export type SettingValue =
  | ResetValue
  | { readonly form: 'text'; readonly text: string }
  | { readonly form: 'interval'; readonly first?: Node; readonly last: Node; readonly variable?: Name }
  | { readonly form: 'calls'; readonly calls: readonly MethodCall[] }
  | { readonly form: 'expressions'; readonly items: readonly Node[]; readonly against?: Node; readonly depth?: Node }
  | { readonly form: 'relation'; readonly relation: Relation; readonly direction?: 'rising' | 'falling' }
  | {
      readonly form: 'variation';
      readonly variable: Name;
      readonly interval: Interval;
      readonly by?: Node;
      /** Of a sweep over a list: its values. Both ends of the interval are then the first of them. */
      readonly list?: Node;
      readonly until?: Relation;
    };

export interface Setting extends Range {
  readonly kind: 'setting';
  /** In lower case. */
  readonly name: string;
  readonly nameRange: Range;
  readonly value: SettingValue;
  readonly valueRange: Range;
}

/** A statement with a syntax error. */
export interface Broken extends Range {
  readonly kind: 'broken';
  /** What it may have been meant to define. */
  readonly names: readonly string[];
}

export type Statement = Relation | Setting | Broken;

export interface Tree {
  readonly text: string;
  readonly statements: readonly Statement[];
  readonly comments: readonly Range[];
  /** The name of the independent variable. */
  readonly variable: string;
  readonly files?: DataFiles;
}

/** A name that the file introduces. */
export interface NameSymbol {
  readonly name: string;
  /** A parameter is a definition by a plain number, which a slider can change. */
  readonly kind: 'parameter' | 'definition' | 'function' | 'unknown' | 'index' | 'argument';
  readonly range: Range;
  /** Every place where it stands, without primes. That may be half of a joined name such as `Mq`. */
  readonly references: Range[];
  /** Of a definition that is a method, and has no value. */
  builder?: Builder;
  /** Of an unknown that has no equation, but is named by `control:`. */
  isControl?: boolean;
  /** Of an unknown whose order is above 2: the unknown that stands for its second derivative. */
  higher?: NameSymbol;
  /** Whether the file does not write it: it is such a derivative, or the Lagrangian. */
  readonly isImplied?: boolean;
  isComplex?: boolean;
  /** Known once it has been checked. Empty for a scalar. */
  shape?: readonly number[];
  /** The elements of a small constant, row by row. */
  value?: readonly number[];
}
