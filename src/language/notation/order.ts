import { isEquation, targetOf } from '../names/target';
import type { Node, Statement } from '../syntax/tree';
import { differentiatedIn } from '../syntax/walk';
import type { Survey } from './survey';

/** The most primes that each name has in some formulas. */
function ordersIn(roots: readonly Node[]): Map<string, number> {
  const orders = new Map<string, number>();
  for (const root of roots) {
    for (const { name, primes } of differentiatedIn(root, () => undefined)) {
      orders.set(name.name, Math.max(primes, orders.get(name.name) ?? 0));
    }
  }
  return orders;
}

/** Turns round an equation whose highest derivative stands only on its right: `y' = y'' + y` and `-k x = m x''`. */
export function withHighestOnLeft(statements: Statement[], survey: Survey): Statement[] {
  if (statements.some((one) => one.kind === 'setting' && one.name === 'lagrangian')) return statements;
  const lefts = statements.flatMap((one) => (one.kind === 'relation' && isEquation(one) ? one.left : []));
  const given = ordersIn(lefts);
  // The derivative of a definition may hold higher ones than the text shows.
  if ([...given].some(([name, order]) => order > 0 && survey.defined.has(name))) return statements;
  return statements.map((statement) => {
    if (statement.kind !== 'relation') return statement;
    const { left, right } = statement;
    const own = isEquation(statement) ? ordersIn([left]) : undefined;
    if (!own && targetOf(left)) return statement;
    const isHigher = ([name, order]: [string, number]): boolean =>
      order > (given.get(name) ?? 0) &&
      (own
        ? own.get(name)! > 0 && survey.isStarted(name) && !survey.defined.has(name) && !survey.isPrimedInProduct(name)
        : true);
    return [...ordersIn([right])].some(isHigher) ? { ...statement, left: right, right: left } : statement;
  });
}
