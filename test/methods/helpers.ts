import { buildMethod, catalogue, findRecord } from '../../src/methods/catalogue';
import { traitsOf } from '../../src/methods/fit';
import { prepare } from '../../src/solve/prepare';
import { solve } from '../../src/solve/solve';
import { planOf, source } from '../solve/helpers';

/** Values of the parameters that change a method's order, properties or way of stepping. */
const VARIANTS = [
  ['tfc', { k: 4, r: 2 }],
  ['rkn-fc', { k: 4, r: 2 }],
  ['hbvm', { k: 4, s: 2 }],
  ['crk', { s: 3, q: 9, nodes: 'lobatto' }],
  ['erkn3s3', { c2: 0.3, c3: 0.6 }],
  ['fam', { sweeps: 1 }],
  ['fam', { sweeps: 2 }],
  ['fam', { sweeps: 3 }],
  ['filon', { theta1: 1, theta2: 2 }],
  ['filon', { theta1: 3, theta2: 3 }],
  ['filon-linear', { nodes: [0, 0.25, 1] }],
  ['filon-linear', { counts: [2, 1, 2] }],
  ['gbs', { order: 4 }],
  ['stormer-extrapolation', { order: 6 }],
  ['yoshida', { order: 6 }],
  ['yoshida', { order: 8 }],
  ['newmark', { beta: 0, gamma: 0.5 }],
  ['newmark', { beta: 0.3025, gamma: 0.6 }],
  ['generalised-alpha', { rho: 0 }],
  ['generalised-alpha', { rho: 0.5 }],
  ['generalised-alpha', { rho: 1 }],
  ['obayomi-exp', { lambda: 0 }],
];

/** Every record at its defaults, and the variants. `on` gives the method as it runs on a system. */
export const everyMethod = [...catalogue.map(({ id }) => [id, {}]), ...VARIANTS].map(([id, values]) => ({
  ...buildMethod(findRecord(id), values),
  on: (system) => buildMethod(findRecord(id), values, traitsOf(system)),
}));

export const claiming = (property) => everyMethod.filter(({ properties }) => properties.includes(property));

/** A problem that is compiled once, for many methods. */
export function problem(text) {
  const base = planOf(text);
  return (method, steps) => ({ ...base, method: method.on(base.system), steps, frequency: base.frequency ?? 1 });
}

/** The largest distance from `exact:` over all steps. */
export function largestError(plan) {
  const { plot, finished } = solve(plan, { plotWidth: 1 });
  return finished ? Math.max(...plot.error.max) : Infinity;
}

export const diagnosticsOf = (text, overrides?) => prepare(source(text), overrides).diagnostics;

/** The text under a diagnostic. */
export const marked = (text, { range }) => source(text).slice(range.start, range.end);

/** The file after a diagnostic's first fix. */
export function fixed(text, { fixes }) {
  const [{ range, text: replacement }] = fixes[0].edits;
  return source(text).slice(0, range.start) + replacement + source(text).slice(range.end);
}

export const FPU = (omega) => `M = diag(0, 0, 0, w^2, w^2, w^2) | w = ${omega}
  U = ((q[1] - q[4])^4 + (q[2] - q[5] - q[1] - q[4])^4 + (q[3] - q[6] - q[2] - q[5])^4 + (q[3] + q[6])^4)/4
  q'' + M q = -grad(U) | q(0) = [1, 0, 0, 1/w, 0, 0] | q'(0) = [1, 0, 0, 1, 0, 0]`;
