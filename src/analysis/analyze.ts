import { buildMethod } from '../methods/catalogue';
import type { Method } from '../methods/method';
import { checkOrder, hasOrderConditions, type OrderCheck } from '../methods/order/conditions';
import { type StiffCondition, stiffOrderOf } from '../methods/order/stiff';
import { type Glyphs, glyphsFor } from '../methods/order/tree';
import type { FunctionsOfV } from '../numerics/functions-of-v';
import { layoutOf } from '../solve/stages/layout';
import type { Tuning } from '../solve/tuning';
import { brief } from '../text/numbers';
import { type Finding, geometryOf } from './geometry';
import { type Fact, linearFacts, type LinearFacts } from './linear/facts';
import { Tested } from './linear/tested';
import { measuredOrder } from './measured-order';
import type { Named } from './named-method';
import { equationOf, errorConstantOf, type TreeCondition, treeConditions } from './order-conditions';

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
  /** Of a fitted method of the catalogue, this and `conditions` are those at the frequency 0. */
  readonly errorConstant?: number;
  /** Of an ERKN method. */
  readonly stiffOrder?: number;
  readonly stiffConditions?: readonly StiffCondition[];
  /** If they were asked for: those of every tree up to the order. */
  readonly conditions?: readonly TreeCondition[];
  readonly conditionCount?: number;
  /** What there is to say of them, and how their vertices are written. */
  readonly remark?: string;
  readonly glyphs: Glyphs;
}

export interface AnalysisOptions extends Pick<Tuning, 'functionsOf'> {
  /** How many conditions to list at most. */
  readonly conditions?: number;
}

const MOST_FAILURES = 8;

const REMARKS = {
  none: 'This method is no plain tableau, so it has no conditions on trees, and its order is measured.',
  unfitted: 'These are the conditions at the frequency 0. The order with a frequency is measured.',
};

/** The method with phi_0, phi_1 and phi_2 as `phi:` computes them. */
function withFunctions(method: Method, functionsOf: Tuning['functionsOf']): Method {
  if (!functionsOf || method.form !== 'adapted') return method;
  const replaced = (exact: FunctionsOfV): FunctionsOfV => ({
    V: exact.V,
    phi: (k, c) => (k > 2 ? exact : functionsOf(exact.V)).phi(k, c),
    moments: (count, c) => exact.moments(count, c),
  });
  return { ...method, tableau: (step) => method.tableau({ ...step, of: replaced(step.of) }) };
}

/** A fitted method that has no series in its frequency is checked without that. */
function checkOf(method: Method, withVelocity: boolean): OrderCheck | undefined {
  const checked = hasOrderConditions(method) ? method : { ...method, fitted: false };
  return hasOrderConditions(checked) ? checkOrder(checked, withVelocity) : undefined;
}

function orderReport(method: Method, withVelocity: boolean, check = checkOf(method, withVelocity)): OrderReport {
  if (!check || !hasOrderConditions(method)) {
    const slope = measuredOrder(method, withVelocity);
    return { order: Math.round(slope), orderFrom: 'measured', slope, failures: [], failureCount: 0 };
  }
  const { order, failures } = check;
  return {
    order,
    orderFrom: failures.length > 0 ? 'conditions' : 'at-least',
    failures: failures
      .slice(0, MOST_FAILURES)
      .map((one) => ({ ...equationOf(one), expected: one.expected, actual: one.actual })),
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

export function analyzeMethod({ record, given, isOwn }: Named, options: AnalysisOptions = {}): Analysis {
  const [method, damped] = [undefined, { secondOrder: true, usesVelocity: true }].map((traits) =>
    withFunctions(buildMethod(record, given, traits), options.functionsOf),
  );
  const check = checkOf(method, false);
  const plain = orderReport(method, false, check);
  const isUnfitted = check !== undefined && !hasOrderConditions(method);
  const errorConstant = check?.order === plain.order ? errorConstantOf(check) : undefined;
  const stiff = stiffOrderOf(method);
  const conditions = options.conditions ? (check ? treeConditions(method, check) : []) : undefined;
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
    ...(stiff ? [{ label: 'Stiff order', text: stiff.order < 3 ? String(stiff.order) : 'at least 3' }] : []),
    ...(errorConstant
      ? [{ label: 'Error constant', text: brief(errorConstant, 4) + (isUnfitted ? ', unfitted' : '') }]
      : []),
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
    errorConstant,
    stiffOrder: stiff?.order,
    stiffConditions: stiff?.conditions,
    conditions: conditions?.slice(0, options.conditions),
    conditionCount: conditions?.length,
    remark: !check ? REMARKS.none : isUnfitted ? REMARKS.unfitted : undefined,
    glyphs: glyphsFor(method.form === 'first-order'),
    ...linear,
    facts: [...facts, ...linear.facts],
  };
}
