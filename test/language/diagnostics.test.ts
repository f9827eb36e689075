import { describe, expect, test } from 'vitest';
import { compile } from '../../src/compile/compile';
import { applied, expectDiagnostic } from './helpers';

const NAMES = 'a = 2\nb = 3\nc = 5\nv = [1, 2]\nA = [[1, 2], [3, 4]]\n';
const VECTOR = "q(0) = [1, 2]\nq'(0) = 0\n";
const FIELD = 'u(0) = [[1, 2], [3, 4]]\n';

/** A text with the range marked, then the marked line after each fix, where the fixes are of interest. */
function refusals(code: string, cases: string[][], severity = 'error') {
  describe(code, () => {
    test.each(cases)('%j', (text, ...fixed) => {
      expectDiagnostic(NAMES + text, code, severity, fixed.length > 0 ? fixed : undefined);
    });
  });
}

refusals('ambiguous-product', [
  ['y = «1/2a»', 'y = (1/2)a', 'y = 1/(2a)'],
  ['y = 1 + «a/b c a» * 2', 'y = 1 + (a/b) c a * 2', 'y = 1 + a/(b c a) * 2'],
  ['y = «a/b(c + 1)»', 'y = (a/b)(c + 1)', 'y = a/(b(c + 1))'],
  ['y = «a/(b) c»'],
  ['y = «e^2t»', 'y = e^(2)t', 'y = e^(2t)'],
  ['y = «e^-2 t»', 'y = e^(-2) t', 'y = e^(-2 t)'],
  ['y = «e^at»', 'y = e^(a)t', 'y = e^(at)'],
  ['y = «e^-at»'],
  ['y = «a^-1 b»', 'y = a^(-1) b', 'y = a^(-1 b)'],
  ['y = «a^2(b + 1)»'],
  ['y = «√2 a»', 'y = (√2) a', 'y = √(2 a)'],
  ['y = «√a²»'],
  ['y = «A v v»'],
  ['y = «v · v × v»'],
]);
refusals('ambiguous-literal', [
  ['y = [«2 a»]', 'y = [(2) a]', 'y = [2*a]'],
  ['y = [1 -«2 (»a + b)]'],
  ['y = [«v»; v]'],
  ['y = [«[1 2]» [3 4]]'],
]);
refusals('ambiguous-name', [['ab = 1\nbc = 1\ny = «abc»', 'y = a bc', 'y = ab c']]);
refusals('missing-parentheses', [['f(x) = x\ny = «f» + 1'], ['y = 2^«sin»']]);
refusals('number-as-factor', [['y = «a 2»', 'y = a * 2'], ['y = «(a)2»', 'y = (a)*2'], ['y = «2 3»'], ['y = «a 2^b»']]);
refusals('decimal-comma', [
  ['y = «0,5»', 'y = 0.5'],
  ['y = 2 (1 + «0,125»)'],
  ['time: 0 .. «2,5»'],
  ['step: «1,5e-3»', 'step: 1.5e-3'],
]);
refusals('thousands-separator', [
  ['y = «1,000»', 'y = 1000', 'y = 1.000'],
  ['y = «10 000»', 'y = 10000'],
  ['y = «1_00»', 'y = 100'],
  ["q' = «1'000»"],
]);
refusals('undefined-name', [
  ['omega = 1\ny = «omgea»', 'y = omega'],
  ['omega = 1\ny = «Omega»', 'y = omega'],
  ['y = «sqr»(2)', 'y = sqrt(2)'],
  ['y = «E»'],
  ['y = «constructor»(1)'],
  ['y = sum(i for i in 1..2) + «i»'],
]);
refusals('unknown-setting', [['«metod»: rk4', 'method: rk4'], ['«tol»: 1e-3', 'tolerance: 1e-3'], ['«__proto__»: 1']]);
refusals('parentheses-as-index', [
  [`${VECTOR}q'' = «q(2)»`, "q'' = q[2]", "q'' = q*(2)"],
  ['y = «A(1, 2)»', 'y = A[1, 2]'],
  ['y = «v(1)»', 'y = v[1]', 'y = v*(1)'],
  ['y = sum(«v(i)» for i in 1..2)'],
  [`${VECTOR}f(y) = «y(2)»\nq'' = f(q)`],
  ["«q(1)»'' = 0"],
  ["u[i]'' = «u(i)» for i in 1..3"],
]);
refusals('delay', [["q' = «q(t - 1)»"], ["q' = «q(2 t)»", "q' = q*(2 t)"]]);
refusals('not-a-function', [
  ["F = sin(t)\nq' = «F(t - 1)»"],
  ["U = q^4\nq'' = -grad(«U(q)»)", "q'' = -grad(U)", "q'' = -grad(U*(q))"],
  ["q' = «a(t)»"],
]);
refusals('misplaced-prime', [["q'' + «a'» q = 0"], ["q'' = «A'» q"], ["q'' = «t'»"], ["q «''» = 0"], ["«a''» = -a"]]);
refusals('order-too-high', [
  ["«q'''''''''''''» = 0"],
  ["q' = «q''»"],
  ["q' = 1\n«q'(0)» = 1"],
  ["q'' = 1\n«q''(0)» = 1"],
]);
refusals('initial-time', [
  ["q' = 1\nq(«2») = 1", 'q(0) = 1', 'q[2](0) = 1'],
  ["q' = 1\nq(«0») = 1\ntime: 1 .. 2", 'q(1) = 1'],
]);
refusals('cycle', [
  ['«x» = y + 1\ny = z\nz = x'],
  ['«x» = x'],
  ['«x[i]» = x[i] for i in 1..2'],
  ["«f»(x) = f(x - 1)\nq' = f(q)"],
  ['«f»(x) = g(x)\ng(x) = f(x)'],
  ['«y» = f(1)\nf(x) = x + y'],
]);
refusals('duplicate-definition', [['«a» = 3'], ['«v»[1] = 3'], ["q' = 1\nq(0) = 1\n«q(0)» = 2"], ['f(x, «x») = 1']]);
refusals('duplicate-element', [
  ['x[i] = 1 for i in 1..3\n«x[2]» = 1'],
  ['«x[1]» = i for i in 1..3'],
  ["u[i]' = 0 for i in 1..3\n«u[3]» = 0"],
  ["q' = 1\n«q[0]» = 1"],
]);
refusals('duplicate-equation', [["q' = 1\n«q'» = 2"], ["q'' = 1\n«q'» = 2"], ["u[i]' = 0 for i in 1..3\n«u[3]'» = 0"]]);
refusals('missing-equation', [
  ["x'' + «y»' = 0"],
  ["q' = 1\n«p(0)» = 1"],
  ["q'' = 1\np = q'\n«p(0)» = 1"],
  ["u[1]' = 0\n«u[3]'» = 0"],
]);
refusals('index-out-of-range', [
  ['y = «v[3]»'],
  ['y = «v[0]»'],
  ['y = «A[1, 3]»'],
  ["u[i]'' = «u[i+1]» for i in 1..50"],
  ["u[i]'' = «u[i-2]» for i in 1..5\nu[0] = 0"],
  ['x[1] = 1\nx[3] = 1\ny = «x[2]»'],
  ['x[1] = 1\nx[3] = 1\ny = «x»'],
  ["u[i]' = 0 for i in 1..3\n«u[i](0)» = 1 for i in 0..3"],
  ["q' = if(q > 0, «v[3]», 0)"],
]);
refusals('bad-index', [
  ['y = «a[1]»'],
  ['y = «v[1, 1]»'],
  ['y = [i for i in 1..4 if «i > 1»]'],
  ["u[i]' = 0 «for i in 1..0»"],
]);
refusals('not-whole', [['y = v[«1.5»]'], ['y = sum(v[«i/2»] for i in 2..4)'], ['y = eye(«2.5»)']]);
refusals('not-constant', [
  ["q' = v[«q»]"],
  ["q' = 1\nq(0) = «t»"],
  ["q'' = 1\nq(0) = 1\nq'(0) = «q»"],
  ["q' = 1\nstep: «q»"],
  ["q' = besselj(«q», 1)"],
  ["q' = 1\nexact: q = «q»"],
]);
refusals('shape-mismatch', [
  ['y = «v + [1, 2, 3]»'],
  ['y = «A [1, 2, 3]»'],
  ['y = [1 2; «3»]'],
  ['y = [v, «1»]'],
  ["u[i]' = «v u[i]» for i in 1..2"],
  [`${VECTOR}q'' = «[1, 2, 3]»`],
  ["u[i]' = 0 for i in 1..3\nu(0) = «[1, 2]»"],
  [`${VECTOR}q'' = grad(«q»)`],
  [`${VECTOR}q'' = 0\nenergy: «q»`],
]);
refusals('matrix-operation', [
  ['y = «v A»', 'y = [v[i] A[i] for i in 1..2]', 'y = transpose(A) v'],
  [`periodic: u\n${FIELD}u' = «u u»`, "u' = u .* u"],
  [`${FIELD}u' = «u^3»`, "u' = u.^3"],
  [`${FIELD}u' = «u³»`, "u' = u.^3"],
  ['y = «A^0.5»', 'y = A.^0.5'],
  ['y = «e^A»'],
  ['y = «sin(A)»', 'y = [sin(A[i, j]) for i in 1..2, j in 1..2]'],
  ['y = «√A»'],
  ['y = «1/A»', 'y = 1 ./ A'],
  ['y = «norm(A)»'],
  ['y = «transpose(v)» v'],
]);
refusals('wrong-arguments', [
  ['y = «sin(1, 2)»'],
  ['y = «if(1, 2)»'],
  ['f(x) = x\ny = «f(1, 2)»'],
  ['y = sin(i «for i in 1..2»)'],
]);
refusals('misplaced-grad', [["F = «grad(x y)»\nx' = F\ny' = F"]]);
refusals('nonlinear-in-derivative', [["«q''^2 = 1»"], ["«q' = sin(q')»"]]);
refusals('singular-mass', [["«0 q'' + q = 0»"]]);
refusals('not-finite', [
  ['y = «1/0»'],
  ['y = «1e400»'],
  ["M = «[1 0/0; 0 1]»\nq'' + M q = 0"],
  ["B = «[1 2; 2 4]^-1»\nq'' + B q = 0"],
  ["q' = 1\nq(0) = «log(0)»"],
  ["«q'' = -1/q^2»"],
  ["«t q'' = 1»"],
  ["«x'' + y'' = 1»\n2 x'' + 2 y'' = 0"],
]);
refusals('bad-setting', [
  ['step: «-1»'],
  ['steps: «2.5»'],
  ['tolerance: «0»'],
  ['time: «0 .. 0»'],
  ['periodic: «a»'],
  ["u[i]' = 0 for i in 1..3\nu[0] = 0\nperiodic: «u»"],
  ["q' = 1\nexact: «q'» = 1"],
]);
refusals('duplicate-setting', [['method: rk4\n«method»: rk4'], ['invariant: L = 1\ninvariant: «L = 2»']]);
refusals('conflicting-settings', [['step: 1\n«tolerance»: 1e-3']]);
refusals('bad-statement', [
  ['«a + b» = 1'],
  ['«t» = 1'],
  ["q' = 1\n«q(t)» = t", 'exact: q(t) = t'],
  ['y = i «for i in 1..2»'],
  ['«2 a» = b'],
]);
refusals('syntax', [
  ['y = 1 «+»\nz = 2'],
  ['y = 1\n«+ 2»'],
  ['y = if(a + 1 «=» 2, 1, 0)', 'y = if(a + 1 == 2, 1, 0)'],
  ['y = sum(i for i in 1«:»3)', 'y = sum(i for i in 1..3)'],
  ['y = 1«)»'],
  ['time: «0 – 10»', 'time: 0 .. 10'],
  ['x[i] = i for i «=» 1..3', 'x[i] = i for i in 1..3'],
  ['x[i] = i«,» i in 1..3', 'x[i] = i for i in 1..3'],
  ['time = 0 «..» 1', 'time: 0 .. 1'],
]);
refusals('unexpected-character', [['y = a «|» b'], ['y = a «~=» b'], ['time: 0«...»5']]);
refusals('unclosed-bracket', [['y = sin«(»1 + (2)']]);
refusals('bad-setting', [
  ["x' = 1\nsection: «a = 0»"],
  ["x' = 1\nsweep: «x» in 1 .. 2 by 0.5"],
  ["x' = 1\nsweep: a in 1 .. 2 by «0»"],
  ["x' = 1\nplot: «last»(x) against x"],
]);
refusals('not-constant', [["x' = 1\nsweep: a in 1 .. 2 by 0.5\nplot: «x + max(x)»"]]);
refusals('limit', [["x' = 1\nsweep: a in 1 .. 2 by «1e-9»"]]);
refusals('shape-mismatch', [["x' = 1\nstop: «[x, x]» = 0"], ["x' = 1\nplot: x against «[x, t]»"]]);

refusals(
  'arithmetic-comment',
  [['y = 7 «% 2»', 'y = 7 # 2', 'y = mod(7, 2)'], ['y = a «// b + 1»'], ['y = 5«%»']],
  'warning',
);
refusals(
  'exponent-letter',
  [['d = 1\ny = «2d-1»', 'y = 2 d - 1', 'y = (2*10^(-1))'], ['e = 0.5\ny = «2e-3»']],
  'warning',
);
refusals('missing-initial-value', [["«q''» = 1\nq(0) = 1"], ["u[i]' = 0 for i in 1..3\n«u[1](0)» = 1"]], 'warning');
refusals('scalar-plus-matrix', [['y = «A + 1»']], 'warning');
refusals('partial-exact', [["x' = 1\ny' = 1\nexact: «x» = t"]], 'warning');
refusals('setting-as-definition', [['«step» = 0.1', 'step: 0.1']], 'warning');
refusals('joined-names', [['y = «Av»', 'y = A v']], 'hint');
refusals('read-as-product', [["x' = «x (t + 1)»", "x' = x*(t + 1)"]], 'hint');

test('a cycle lists its members', () => {
  expect(expectDiagnostic('«x» = y + 1\ny = z\nz = x', 'cycle').message).toContain('x, y and z');
});

test('an ambiguous product shows both readings', () => {
  expect(expectDiagnostic('x = 1\ny = «1/2x»', 'ambiguous-product').message).toMatch(/\(1\/2\)x.*1\/\(2x\)/);
});

test('ordinary comments give no warning', () => {
  expect(compile("w = 2 % rad/s\n% 2\nq' = w // the rate\nq(0) = 1 # 2\ntime: 1").diagnostics).toEqual([]);
});

test('the fixes for a missing time and missing initial values complete a file', () => {
  let text = "q'' + q = 0 # free";
  for (let count = 0; count < 3; count++) text = applied(text, compile(text).diagnostics[0].fixes![0]);
  expect(compile(text).diagnostics).toEqual([]);
});

test('an empty file has one error', () => {
  expect(compile('').diagnostics.map(({ code }) => code)).toEqual(['missing-equation']);
});
