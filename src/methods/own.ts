import type { OwnCoefficient, OwnMethod } from '../language/settings';
import type { Builder } from '../language/vocabulary';
import type { Coefficient } from '../numerics/coefficient';
import { functionsOf, type FunctionsOfV } from '../numerics/functions-of-v';
import { remember } from '../numerics/memo';
import { arkn, erkn, hybrid, rk, type RkCoefficients, rkn, rkTableau, splitting } from './builders';
import { fitOf } from './fitting';
import type { MethodRecord, Shape } from './method';
import { checkOrder } from './order/conditions';
import type { StepContext } from './tableau';
import { onWholeForce } from './whole-force';

const FAMILIES: Record<Builder, string> = {
  rk: 'Your own Runge-Kutta method',
  rkn: 'Your own RKN method',
  arkn: 'Your own ARKN method',
  erkn: 'Your own ERKN method',
  splitting: 'Your own splitting method',
  hybrid: 'Your own two-step hybrid method',
};

function values(weights: readonly OwnCoefficient[], { of }: Pick<StepContext, 'of'>): Coefficient[] {
  return weights.map((weight) => (typeof weight === 'number' ? weight : weight(of)));
}

function fittedShape({ c, a = [], b = [], gamma = [] }: OwnMethod): Shape {
  const inV = (of: FunctionsOfV): RkCoefficients => ({
    c: values(c, { of }) as number[],
    a: a.map((row) => values(row, { of })),
    b: values(b, { of }),
    gamma: values(gamma, { of }),
  });
  return { ...rk((step) => inV(functionsOf(fitOf(step).V))), fitted: true, fittedTableau: (of) => rkTableau(inV(of)) };
}

function shapeOf({ builder, c: nodes, a, abar = [], b = [], bbar = [], d = [] }: OwnMethod): Shape {
  const c = nodes as readonly number[];
  const at = (step: StepContext): Record<'abar' | 'a', Coefficient[][]> & Record<'bbar' | 'b', Coefficient[]> => ({
    abar: abar.map((row) => values(row, step)),
    a: (a ?? []).map((row) => values(row, step)),
    bbar: values(bbar, step),
    b: values(b, step),
  });
  if (builder === 'splitting') return splitting((step) => ({ c, d: values(d, step) }));
  const shape =
    builder === 'rk' || builder === 'hybrid'
      ? { rk, hybrid }[builder]((step) => ({ c, ...at(step) }))
      : { rkn, arkn, erkn }[builder]((step) => ({ c, ...at(step), ...(!a && { a }) }));
  const usesV = [a ?? [], abar, b, bbar].flat(2).some((weight) => typeof weight !== 'number');
  return usesV && shape.form !== 'adapted' ? onWholeForce(shape) : shape;
}

const records = new WeakMap<OwnMethod, MethodRecord>();

/** A file's own method as an entry of the catalogue. Its order comes from its coefficients, and it claims no more. */
export function ownRecord(own: OwnMethod): MethodRecord {
  return remember(records, own, () => {
    const shape = own.gamma ? fittedShape(own) : shapeOf(own);
    const orders = new Map<boolean, number>();
    return {
      id: own.name,
      family: own.gamma ? 'Your own fitted Runge-Kutta method' : FAMILIES[own.builder],
      use: `Built by ${own.builder}(...) from the coefficients in this file.`,
      source: 'This file',
      isOwn: true,
      build(_, { usesVelocity }) {
        const withVelocity = usesVelocity && Boolean(shape.allowsVelocity);
        const order = remember(orders, withVelocity, () => checkOrder(shape, withVelocity).order);
        return { ...shape, order, properties: [] };
      },
    };
  });
}
