// What `follow:` finds. It is plain data.

import type { Complex } from '../../numerics/complex';
import type { BifurcationKind } from './marks';

/** Why a branch stops, or where it begins. */
export type Ending =
  | 'range'
  | 'bifurcation'
  | 'closed'
  | 'equilibrium'
  | 'infinite-period'
  | 'unbounded'
  | 'no-convergence'
  | 'too-long'
  | 'unfinished';

export interface FollowedPoint {
  readonly value: number;
  /** The equilibrium, or the orbit at t = 0. */
  readonly state: Float64Array;
  /** Neutral counts as stable. Absent if the multipliers could not be trusted. */
  readonly stable?: boolean;
  readonly period?: number;
  /** Half the widest swing of a position. */
  readonly amplitude?: number;
  /** The eigenvalues of an equilibrium or the multipliers of an orbit, as real and imaginary part. */
  readonly spectrum: readonly Complex[];
  /** The least and the greatest value of each measure. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** The times of some states of an orbit, and then those states one after another. */
  readonly orbit?: { readonly times: Float64Array; readonly states: Float64Array };
}

export interface Branch {
  readonly kind: 'equilibrium' | 'periodic';
  /** The bifurcation that it leaves. */
  readonly from?: number;
  readonly ends: readonly [Ending, Ending];
  readonly points: readonly FollowedPoint[];
}

export interface Bifurcation {
  readonly kind: BifurcationKind;
  readonly value: number;
  readonly error: number;
  readonly branch: number;
  /** Its place among the points of that branch. */
  readonly point: number;
  readonly period?: number;
}

export interface Diagram {
  readonly name: string;
  readonly range: readonly [number, number];
  /** Whether the parameter is an invariant of a conservative family. */
  readonly isFamily: boolean;
  /** What `plot:` names, or else the first positions. */
  readonly measures: readonly string[];
  readonly hasOwnMeasures: boolean;
  /** Of the components of a state. */
  readonly components: readonly string[];
  readonly branches: readonly Branch[];
  readonly bifurcations: readonly Bifurcation[];
}

export const ENDINGS: Record<Ending, string> = {
  range: 'the end of the range',
  bifurcation: 'a bifurcation',
  closed: 'its own beginning, as it is closed',
  equilibrium: 'an equilibrium, into which the orbit shrinks',
  'infinite-period': 'a period that grows without bound, as near a homoclinic orbit',
  unbounded: 'a solution that grows without bound',
  'no-convergence': "a point beyond which Newton's method fails",
  'too-long': 'the limit on the points of a branch',
  unfinished: 'the point that has been reached so far',
};

export const BIFURCATIONS: Record<BifurcationKind, string> = {
  fold: 'Fold',
  hopf: 'Hopf point',
  'period-doubling': 'Period doubling',
  torus: 'Torus',
  'branch-point': 'Branch point',
};
