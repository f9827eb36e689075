import { buildMethod } from '../methods/catalogue';
import type { Method } from '../methods/method';
import { checkOrder, hasOrderConditions } from '../methods/order/conditions';
import { layoutOf } from '../solve/stages/layout';
import { brief } from '../text/numbers';
import { type Finding, geometryOf } from './geometry';
import { type Fact, linearFacts, type LinearFacts } from './linear/facts';
import { formatFraction } from './linear/formulas';
import { Tested } from './linear/tested';
import { measuredOrder } from './measured-order';
import type { Named } from './named-method';

export interface FailedCondition {
  /** Such as `b · c^2 = 1/3`. */
  readonly condition: string;
  readonly expected: number;
  readonly actual: number;
  /** `actual` less `expected`. */
  readonly residual: number;
}

export interface OrderReport {
  readonly order: number;
  /** `at-least`: all conditions that were checked hold. `measured`: the slope of an error, rounded. */
  readonly orderFrom: 'conditions' | 'at-least' | 'measured';
  readonly slope?: number;
  /** The first conditions of the next order that fail, and the number of all. */
  readonly failures: readonly FailedCondition[];
  readonly failureCount: number;
}

/** Everything in it is computed from the method's coefficients, but for `claimedOrder`. */
export interface Analysis extends OrderReport, LinearFacts {
  readonly method: string;
  readonly family: string;
  /** What the catalogue says. A file's own method claims nothing. */
  readonly claimedOrder?: number;
  /** Of a second-order method that allows q' in f: its order then. */
  readonly withVelocity?: OrderReport;
  readonly stages: number;
  readonly explicit: boolean;
  /** Null if it cannot be told. */
  readonly symmetric: boolean | null;
  readonly symplectic: boolean | null;
}

const MOST_FAILURES = 8;

function orderReport(method: Method, withVelocity: boolean): OrderReport {
  if (!hasOrderConditions(method)) {
    const slope = measuredOrder(method, withVelocity);
    return { order: Math.round(slope), orderFrom: 'measured', slope, failures: [], failureCount: 0 };
  }
  const { order, failures } = checkOrder(method, withVelocity);
  return {
    order,
    orderFrom: failures.length > 0 ? 'conditions' : 'at-least',
    failures: failures.slice(0, MOST_FAILURES).map(({ formula, expected, actual }) => ({
      condition: `${formula} = ${formatFraction(expected)}`,
      expected,
      actual,
      residual: actual - expected,
    })),
    failureCount: failures.length,
  };
}

function describeOrder({ order, orderFrom, slope = NaN }: OrderReport): string {
  if (orderFrom === 'measured') return `${order}, from the measured slope ${slope.toFixed(2)}`;
  return orderFrom === 'at-least' ? `at least ${order}; no higher conditions are checked` : String(order);
}

function describeFinding(finding: Finding | undefined): string {
  if (!finding) return 'cannot be told';
  return finding.holds ? 'yes' : `no; a test step misses by ${brief(finding.defect, 2)}`;
}

export function analyzeMethod({ record, given, isOwn }: Named): Analysis {
  const method = buildMethod(record, given);
  const plain = orderReport(method, false);
  const damped = buildMethod(record, given, { secondOrder: true, usesVelocity: true });
  const withVelocity = method.form !== 'first-order' && method.allowsVelocity ? orderReport(damped, true) : undefined;
  const { symmetric, symplectic } = geometryOf(method);
  const { stages: rows, implicit } = layoutOf(method, method.procedure?.kind === 'derivatives');
  // The two accelerations that such a method carries are no stages.
  const stages = method.procedure?.kind === 'own-acceleration' ? rows - 2 : rows;
  const linear = linearFacts(new Tested(method));
  const isNews = !isOwn && method.order !== plain.order;
  const facts: Fact[] = [
    { label: 'Order', text: describeOrder(plain) + (isNews ? ` (the catalogue says ${method.order})` : '') },
    ...(withVelocity ? [{ label: "Order with q' in f", text: describeOrder(withVelocity) }] : []),
    { label: 'Symmetric', text: describeFinding(symmetric) },
    { label: 'Symplectic', text: describeFinding(symplectic) },
    { label: 'Stages', text: `${stages}, ${implicit.length > 0 ? 'implicit' : 'explicit'}` },
  ];
  return {
    method: method.name,
    family: record.family,
    ...plain,
    claimedOrder: isOwn ? undefined : method.order,
    withVelocity,
    stages,
    explicit: implicit.length === 0,
    symmetric: symmetric?.holds ?? null,
    symplectic: symplectic?.holds ?? null,
    ...linear,
    facts: [...facts, ...linear.facts],
  };
}
