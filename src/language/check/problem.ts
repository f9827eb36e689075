import type { Memory } from '../../codegen/memory';
import type { Algebra } from '../../program/algebra';
import type { Expr, Table } from '../../program/expression';
import type { Range } from '../diagnostic';
import type { Settings } from '../settings';
import type { Parameter } from './constants';
import type { Coordinate, NamedConstant } from './definitions';
import type { Drawing, Surface } from './drawn';
import type { Equation } from './equations';
import type { LawSetting } from './laws';
import type { Observed, Quantity } from './observed';
import type { Reset } from './resets';
import type { ControlSetting, ShootSetting } from './searches';
import type { Bound, VaryingFit } from './settings';
import type { Inputs } from './state';
import type { FollowSetting, ReadingsSetting, SweepSetting } from './sweep';
import type { TwoPointSetting } from './two-point';

export interface Unknown {
  readonly name: string;
  readonly order: 1 | 2;
  /** Empty for a scalar. Components are stored row by row. */
  readonly shape: readonly number[];
  /** The first index on each axis. */
  readonly origin: readonly number[];
  /** What its first equation calls each index. */
  readonly indexNames?: readonly (string | undefined)[];
  /** Where its components begin in x, and in v too if its order is 2. */
  readonly offset: number;
  /** Its first equation. */
  readonly range: Range;
  /** A complex unknown is two real ones, one after the other. This is its own name, and which of them this is. */
  readonly complex?: { readonly name: string; readonly part: 're' | 'im' };
}

export interface ProblemUnknown extends Unknown {
  /** Where its initial position and velocity are given. */
  readonly initialRanges: readonly (Range | undefined)[];
}

/** A file that has passed every check which does not depend on the values of its parameters. */
export interface Problem extends Observed {
  readonly g: Algebra;
  readonly parameters: readonly Parameter[];
  /** The constants at the parameters that the file gives. */
  readonly memory: Memory;
  readonly constants: readonly NamedConstant[];
  readonly inputs: Inputs;
  /** In the order of x. */
  readonly unknowns: readonly ProblemUnknown[];
  readonly equations: readonly Equation[];
  /** The tables that `grad` gave, each with its potential. */
  readonly gradients: ReadonlyMap<Table, Expr>;
  /** x, then v. */
  readonly initial: Table;
  readonly settings: Bound<Settings>;
  /** Those of a sweep are its own. */
  readonly drawings: readonly Drawing[];
  /** What `plot:` asks of the whole run, without a sweep. */
  readonly numbers?: ReadingsSetting;
  readonly coordinates: readonly Coordinate[];
  readonly section?: Surface;
  readonly stop?: Surface;
  readonly resets: readonly Reset[];
  /** Every `dirac` node in the equations, or in a table behind them, with its place. */
  readonly impulses: ReadonlyMap<Expr, Range>;
  readonly sweep?: SweepSetting;
  readonly shoot?: ShootSetting;
  readonly twoPoint?: TwoPointSetting;
  readonly follow?: FollowSetting;
  /** Absent once the controls have their schedules. */
  readonly control?: ControlSetting;
  /** The controls that have their schedules. */
  readonly steering: readonly Quantity[];
  readonly fitting?: VaryingFit;
  readonly laws: readonly LawSetting[];
}
