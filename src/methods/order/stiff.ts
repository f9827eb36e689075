import { functionsOf, type FunctionsOfV } from '../../numerics/functions-of-v';
import type { Shape } from '../method';
import { flowPosition, type Row, type Tableau } from '../tableau';

// Wu, Liu and Shi 2015, Table 7.1. These hold for every V, not only as V -> 0, so the error bound is free of M.

export interface StiffCondition {
  readonly order: number;
  readonly condition: string;
  /** The largest left side less the right, over the stages and the V that are tried. */
  readonly residual: number;
}

export interface StiffOrder {
  /** The table ends at 3. */
  readonly order: number;
  readonly conditions: readonly StiffCondition[];
}

/** From a short step to one of several periods, and clear of the poles at multiples of pi. */
const SOME_V = [0.7, 5.3, 23, 130];
const ROUNDING = 1e-10;

type Residuals = (tableau: Tableau, of: FunctionsOfV) => number[];

function moment({ stages }: Tableau, { force }: Row, power: number): number {
  return stages.reduce((sum, { c }, j) => sum + ((force[j] ?? 0) as number) * c ** power, 0);
}

function ofWeights(row: number, power: number, k: number, factor = 1): Residuals {
  return (tableau, of) => [moment(tableau, tableau.change[row], power) - factor * (of.phi(k) as number)];
}

const ofRows: Residuals = (tableau, of) =>
  tableau.stages.map(({ c, position }) => moment(tableau, position, 0) - c * c * (of.phi(2, c) as number));

const TABLE: readonly (readonly [number, string, Residuals])[] = [
  [1, 'b · e = phi(1, V)', ofWeights(1, 0, 1)],
  [2, 'b · c = phi(2, V)', ofWeights(1, 1, 2)],
  [2, 'bbar · e = phi(2, V)', ofWeights(0, 0, 2)],
  [3, 'abar e = c^2 phi(2, c^2 V)', ofRows],
  [3, 'b · c^2 = 2 phi(3, V)', ofWeights(1, 2, 3, 2)],
  [3, 'bbar · c = phi(3, V)', ofWeights(0, 1, 3)],
];

const offTheFlow: Residuals = ({ stages }, of) =>
  stages.flatMap(({ c, position }) =>
    flowPosition(of, c).map((exact, k) => ((position.state[k] ?? 0) as number) - (exact as number)),
  );

/** Nothing unless it is an ERKN method, whose stages follow the flow of M. */
export function stiffOrderOf({ form, procedure, force, tableau }: Shape): StiffOrder | undefined {
  if (form !== 'adapted' || procedure || force === 'time-only') return undefined;
  const samples = SOME_V.map((V) => functionsOf(V)).map(
    (of) => [tableau({ of, v: 0, withVelocity: false }), of] as const,
  );
  const largest = (residuals: Residuals): number =>
    samples.flatMap((sample) => residuals(...sample)).reduce((a, b) => (Math.abs(a) >= Math.abs(b) ? a : b));
  if (!(Math.abs(largest(offTheFlow)) <= ROUNDING)) return undefined;
  const conditions = TABLE.map(([order, condition, residuals]) => ({ order, condition, residual: largest(residuals) }));
  const failing = conditions.find(({ residual }) => !(Math.abs(residual) <= ROUNDING));
  return { order: failing ? failing.order - 1 : 3, conditions };
}
