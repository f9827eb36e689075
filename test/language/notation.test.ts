import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/compile/compile';
import { parse } from '../../src/language/syntax/parse';
import { applyEdits } from '../../src/language/edits';
import { hover, inlays, rename, Source } from '../../src/service/service';
import { editsFor } from '../../src/views/sliders';
import { FIRST_ATTEMPTS } from './first-attempts';
import { applied, call, expectClose, expectDiagnostic, systemOf, valueOf, watchedAt } from './helpers';
import { SPELLINGS } from './spellings';

const tex = String.raw;

/** The start, and the right-hand side at two times and a point that is like no other. */
function meaningOf(text) {
  const { diagnostics, system } = compile(text);
  expect(
    diagnostics.filter(({ severity }) => severity === 'error' || severity === 'warning'),
    text,
  ).toEqual([]);
  const { start, end } = system.settings.time.value;
  const state = system.initial.map((value, at) => value + 0.3 * Math.sin(at + 1));
  return [start, end, ...system.initial, ...[0.7, 1.013].flatMap((t) => call(system.firstOrder, t, state))];
}

test.each([...SPELLINGS, ...FIRST_ATTEMPTS])('%s', (written, plain) =>
  expectClose(meaningOf(written), meaningOf(plain)),
);

test.each([...readFileSync('docs/notation.md', 'utf8').matchAll(/```osc\n([^`]*)```/g)].map(([, text]) => text))(
  'example %# of the manual runs with no remark',
  (text) => expect(compile(text)).toMatchObject({ diagnostics: [], system: expect.anything() }),
);

const CONSTANTS = 'a = 2\nb = 3\nm = 5\nw = 7\n';
const MOTION = "x' = 1\nx(0) = 1\n";

describe('text with two meanings is refused, with a fix for each', () => {
  test.each([
    ['y = «1/2x»', 'ambiguous-product', ['y = (1/2)x', 'y = 1/(2x)']],
    ['y = «1/2mx^2»', 'ambiguous-product', ['y = (1/2)mx^2', 'y = 1/(2mx^2)']],
    ['y = «w/2 pi»', 'ambiguous-product', ['y = (w/2) pi', 'y = w/(2 pi)']],
    ['y = «1/2 pi»', 'ambiguous-product', ['y = (1/2) pi', 'y = 1/(2 pi)']],
    ['y = «a^2/m x^3»', 'ambiguous-product', ['y = (a^2/m) x^3', 'y = a^2/(m x^3)']],
    ['y = «a/mx»', 'ambiguous-product', ['y = (a/m)x', 'y = a/(mx)']],
    ['y = «sin x/2»', 'missing-parentheses', ['y = sin(x)/2', 'y = sin(x/2)']],
    ['y = «cos a x»', 'missing-parentheses', ['y = cos(a) x', 'y = cos(a x)']],
    ['y = «sin w*t»', 'missing-parentheses', ['y = sin(w)*t', 'y = sin(w*t)']],
    ['C = «1u»', 'undefined-name', ['C = 0.000001']],
    ['y = «|ones(5)|»', 'matrix-operation', ['y = norm(ones(5))', 'y = abs(ones(5))']],
    ["r = [x, 2]\ny = «r'»", 'misplaced-prime', ['y = d/dt(r)', 'y = r']],
    ['g = 9.8\nk = 2 N/m\ny = «0.5 g»', 'ambiguous-product', ['y = 0.0005', 'y = 0.5*g']],
    ['K = 100\nk = 2 day\ny = «0.5 K»', 'ambiguous-product', ['y = 0.5', 'y = 0.5*K']],
    ['k = 2 kg\nm2 = «2 m»', 'ambiguous-product', ['m2 = 2', 'm2 = 2*m']],
    ["k = 2 kΩ\nV' = 1\nE = «12 V»", 'ambiguous-product', ['E = 12', 'E = 12*V']],
    ['y = 9.81 «ms»⁻²', 'ambiguous-name', ['y = 9.81 m s⁻²', 'y = 9810000']],
    ['y = 2 W/«mK»', 'ambiguous-name', ['y = 2 W/m K', 'y = 2000']],
    [tex`y = «2\frac{1}{2}»`, 'ambiguous-product', ['y = (2 + 1/2)', 'y = (2 * 1/2)']],
    [tex`y = «\ln 2 \, x»`, 'missing-parentheses', [tex`y = \ln(2) \, x`, tex`y = \ln(2 \, x)`]],
    [tex`y = «\cos a\,t»`, 'missing-parentheses', [tex`y = \cos(a)\,t`, tex`y = \cos(a\,t)`]],
    [tex`y = «\sin\frac x2 t»`, 'missing-parentheses', [tex`y = \sin(\frac x2) t`, tex`y = \sin(\frac x2 t)`]],
    ['y = «ln 2 t»', 'missing-parentheses', ['y = ln(2) t', 'y = ln(2 t)']],
    ['y = «sin 30° t»', 'missing-parentheses', ['y = sin(30°) t', 'y = sin(30° t)']],
    ['θ = 1\ny = «cos θ t»', 'missing-parentheses', ['y = cos(θ) t', 'y = cos(θ t)']],
    ["F = sin(t)\ny = «F'(x)»", 'ambiguous-product', ["y = F'*(x)"]],
  ])('%s', (line, code, fixed) => void expectDiagnostic(CONSTANTS + MOTION + line, code, 'error', fixed));

  test('a prefix may be a unit', () =>
    void expectDiagnostic('L = «10m»', 'undefined-name', 'error', ['L = 0.01', 'L = 10 m']));
});

test.each([
  ['y = x[«i»]', 'undefined-name'],
  ['y = «tau»\nu = 1', 'undefined-name'],
  ['y = «dx^2/dt^3»', 'bad-derivative'],
  ['y = ∂x/∂«a»', 'bad-derivative'],
  ['y = 20«°C»', 'syntax'],
  ['y = t > 1 «||» t < 0', 'unexpected-character'],
  ['y = a «&» b', 'unexpected-character'],
  ['y = «max(i, 1)»', 'not-real'],
  ['P = 2\ny = «Pe»^0.8', 'undefined-name'],
  ['y = 2 «_»{a + b}', 'undefined-name'],
  ['y = «1,000»', 'thousands-separator'],
  ['y = («0,5»)', 'decimal-comma'],
  ['y = 1 «if» t > 1', 'syntax'],
  ['«(p, q) = (1, 2, 3)»', 'syntax'],
  ['«sol = solve_ivp(f, [0, 1], y0)»', 'other-language'],
  ['time: «i»', 'not-real'],
  ['«a» in 0 .. 5', 'bad-statement'],
  ['import numpy as np\n«def f(t, y):»\n  return -y', 'other-language'],
  ['«[t, y] = ode45(@(t, y) -y, [0 1], 1);»', 'other-language'],
])('%s is an error', (line, code) => void expectDiagnostic(CONSTANTS + MOTION + line, code));

describe('text that was probably meant otherwise keeps its meaning, and has a fix for each reading', () => {
  test.each([
    ['y = «0.1 m»', ['y = 0.1', 'y = 0.1*m']],
    ["z' = sin(z)   «(3)»", ["z' = sin(z)   # (3)", "z' = sin(z)*3"]],
    ['y = «e^-t/a»', ['y = e^(-t/a)', 'y = (e^-t)/a']],
    ['y = «(1 + x^2)^3/2»', ['y = (1 + x^2)^(3/2)', 'y = ((1 + x^2)^3)/2']],
    ['y = «√a/b»', ['y = √(a/b)', 'y = (√a)/b']],
    ["δ = 1\nz' = «δ(t - 1)»", ["z' = dirac(t - 1)", "z' = δ*(t - 1)"]],
    ['y = 4 «x (t)»', ['y = 4 x(t)', 'y = 4 x*(t)']],
    ['d = 1\ny = «dx»', ['y = d x', "y = x'"]],
    ['A = 2\ny = «Acos»(t/9)', ['y = A cos(t/9)', 'y = acos(t/9)']],
    ['μ = 2\nu = 1\ny = «mu»', ['y = m u', 'y = μ']],
    ['y = «[1 + a cos(t)]» x', ['y = (1 + a cos(t)) x', 'y = [1 + a, cos(t)] x']],
    ['K = [3 2]\nB = [0; 1]\ny = «K B»', ['y = dot(K, B)', 'y = K .* B']],
    ["z'' + «z^(4)» = 1", ["z'' + z'''' = 1", "z'' + z^4 = 1"]],
    ['T = 2\nA = [1 2; 3 4]\ny = «A^T»', ['y = transpose(A)', 'y = A^(T)']],
    [tex`y = «0.1\,m»`, ['y = 0.1', 'y = 0.1*m']],
  ])('%s', (line, fixed) => {
    const { fixes } = expectDiagnostic(CONSTANTS + MOTION + line, 'doubtful-reading', 'warning', fixed);
    for (const fix of fixes) {
      const text = applied(`${(CONSTANTS + MOTION + line).replace(/[«»]/g, '')}\ntime: 1`, fix);
      expect(
        compile(text).diagnostics.filter(({ code }) => code === 'doubtful-reading'),
        text,
      ).toEqual([]);
    }
  });
});

describe('the derivative of what jumps', () => {
  const START = '\ny(0) = 1\ntime: 3';
  const TABLE = '[0, 1, 3], [0, 0, 1]';

  test.each([
    "E = heaviside(t - 1)\ny' + y = «E'»",
    "E = sign(sin(t))\ny' = «dE/dt»",
    "E = mod(t, 2)\ny' = «E'»",
    "E = dirac(t - 1)\ny' = «E'»",
    "g = abs(t - 1)\ny' = «g''»",
    `g = interp(t, ${TABLE})\ny' = «g''»`,
    "m = if(t < 1, 1, 2)\n«(m y)'» = 0",
    "lagrangian: «y'^2/2 - 10 heaviside(y - 1)»",
    "V(x) = if(x > 0, 1 + x, 0)\ny' = «V'(y)»",
    "U = sum(floor(k y) for k in 1..50)\ny' = «grad(U)»",
  ])('has lost an impulse in %j', (text) => void expectDiagnostic(text + START, 'lost-impulse', 'warning'));

  test.each([
    ["g = (t - 1) heaviside(t - 1)\ny' = g'", 1],
    ["g = max(0, t - 1)^2\ny' = g''", 2],
    [`g = interp(t, ${TABLE})\ny' = g'`, 1 / 2],
    // The second derivative is 1/2 at the middle knot, and 0 at the last.
    [`g = spline(t, ${TABLE})\ny' = g''`, 1 / 4],
    ["V(x) = if(x > 0, x^2, 0)\ny' = V'(y)", 2],
    ["H = y^3 heaviside(t - 1)\ny' = ∂H/∂y", 3],
  ])('is whole in %j', (text, rate) => {
    const { diagnostics, system } = compile(text + START);
    expect(diagnostics).toEqual([]);
    expectClose(call(system.firstOrder, 2, [1]), [rate]);
  });
});

test('beside a dt, dx is no rate', () => {
  expect(compile('dt = 0.1\ndx = -x*dt\nx0 = 2\ntime: 1').system).toBeUndefined();
});

test('a missing initial value offers x0', () => {
  expectDiagnostic("x0 = 2\n«x'» = -x", 'missing-initial-value', 'warning');
  const { fixes } = compile("x0 = 2\nx' = -x\ntime: 1").diagnostics[0];
  expect(fixes.map(({ title }) => title)).toEqual(['Add x(0) = x0', 'Add x(0) = 0']);
});

test.each([
  ['200 N/m', 200],
  ['4.7 µF', 4.7e-6],
  ['10mH', 0.01],
  ['2 kΩ', 2000],
  ['-9.81 m/s²', -9.81],
  ['3 g/cm^3', 3000],
  ['8.3 J/(mol K)', 8.3],
  ['4.7 × 10^-3 kg m^2', 4.7e-3],
  ['90°', Math.PI / 2],
  ['2 min', 120],
  [tex`10\,\mathrm{m\Omega}`, 0.01],
  [tex`10\,\mathrm{m}\Omega`, 0.01],
  [tex`4.7 \mu F`, 4.7e-6],
  [tex`9.81\,\mathrm{m\,s^{-2}}`, 9.81],
  ['3 kNm^-1', 3000],
  ['2 mV/ms', 2],
  ['2 mol/L', 2000],
  ['2 pi rad/s', 2 * Math.PI],
  ['2π/60 rad/s', Math.PI / 30],
  ['2½ + ¼ + 1_000.5 + 2.*^-1', 1003.45],
  ['tand(45) + deg2rad(180) + linspace(1, 2, 5)[2]', 2.25 + Math.PI],
  // Abramowitz and Stegun, tables 7.1 and 4.17.
  ['erf(0.5)', 0.5204998778130465],
  ['erf(-3)', -0.9999779095030014],
  ['acosh(2)', Math.log(2 + Math.sqrt(3))],
  ['arctanh(0.5)', Math.log(3) / 2],
  ['sin^-1 0.5', Math.PI / 6],
])('%s', (formula, value) => expect(valueOf(formula)[0] / value).toBeCloseTo(1, 14));

describe('complex numbers', () => {
  const [ch, sh] = [Math.cosh(2), Math.sinh(2)];
  test.each([
    ['(1 + 2i)/(3 - 4i)', [-0.2, 0.4]],
    ['(1 + i)^-3', [-0.25, -0.25]],
    ['sqrt(-3 + 4j)', [1, 2]],
    ['sqrt(-4 + 0i)', [0, 2]],
    ['log(-1 + 0j) + (-8 + 0*i)^(1/3)', [1, Math.PI + Math.sqrt(3)]],
    ['i^i', [Math.exp(-Math.PI / 2), 0]],
    ['e^(iπ/2)', [0, 1]],
    ['log(-1 + i)', [Math.LN2 / 2, (3 * Math.PI) / 4]],
    ['sin(1 + 2i)', [Math.sin(1) * ch, Math.cos(1) * sh]],
    ['cos(1 + 2i)', [Math.cos(1) * ch, -Math.sin(1) * sh]],
    ['tan(1 + i)', [Math.sin(2) / (Math.cos(2) + ch), sh / (Math.cos(2) + ch)]],
    ['sin(asin(0.3 - 2i)) + tan(atan(2 + i)) + cos(acos(i))', [2.3, 0]],
    ['conj(1 + i) + arg(i) + norm([3i, 4])', [6 + Math.PI / 2, -1]],
    ['sum(i^k for k in 1..21)', [0, 1]],
    ['([[0, -i], [i, 0]] [1, 2])[1]', [0, -2]],
  ])('%s', (formula, parts) => expectClose(valueOf('[re(z), im(z)]', `z = ${formula}`), parts));

  test('only what needs to be is complex, and no mass matrix arises', () => {
    const system = systemOf("(i - 2) z' = 5 z\nn' = abs(z)^2\nw' = z\nz(0) = 1\nn(0) = 0\nw(0) = 0");
    expect(system.unknowns.map(({ name }) => name)).toEqual(['re(z)', 'im(z)', 'n', 're(w)', 'im(w)']);
    expectClose(call(system.firstOrder, 0, system.initial), [-2, -1, 1, 1, 0]);
    expect(system.quantities.names).toEqual(['abs(z)', 'abs(w)']);
  });
});

test('a Lagrangian gives the energy, unless it holds the time', () => {
  const start = "\nr(0) = 2\nr'(0) = 3\nθ(0) = 0\nθ'(0) = 5";
  expectClose(watchedAt(systemOf(`lagrangian: L = (r'^2 + r^2 θ'^2)/2 + 1/r + θ'${start}`)), [(9 + 100) / 2 - 1 / 2]);
  expect(systemOf(`lagrangian: r'^2 + θ'^2 + t r${start}`).watched.invariants).toEqual([]);
});

describe('the editor', () => {
  const renamed = (text, at, name) => applyEdits(text, rename(new Source(text), text.indexOf(at), name).edits);

  test.each([
    ['dx/dt = -x, x(0) = 1', 'x(0)', 'pos', 'dpos/dt = -pos, pos(0) = 1'],
    ['dxdt = -x, x(0) = 1', 'x(0)', 'y', 'dydt = -y, y(0) = 1'],
    ['ẍ = -x, x(0) = 1, ẋ(0) = 0', 'x(0)', 'y', "y'' = -y, y(0) = 1, y'(0) = 0"],
    ["x''' = -x'', x''(0) = 1", 'x', 'y', "y''' = -y'', y''(0) = 1"],
    ['ω = 2, \\dot{x} = \\omega\\sin x', 'ω', 'k', 'k = 2, \\dot{x} = k\\sin x'],
    ['dydt = -y, y0 = 1, tspan = [0 1]', 'y,', 'z', 'dzdt = -z, z0 = 1, tspan = [0 1]'],
    ["f = @(t, u) -u; y' = f(t, y)", 'u', 'w', "f = @(t, w) -w; y' = f(t, y)"],
    ["f[u_] := -u; y'[t] == f[y[t]]", 'u', 'w', "f[w_] := -w; y'[t] == f[y[t]]"],
    ["\\[Omega] = 2; x'[t] == \\[Omega] x[t]", 'Omega', 'k', "k = 2; x'[t] == k x[t]"],
    ["x' = a if t < 1 else -a where a = 2", 'a', 'b', "x' = b if t < 1 else -b where b = 2"],
  ])('renames in %s', (text, at, name, result) => expect(renamed(text, at, name)).toBe(result));

  test('explains a name in any spelling', () => {
    const text = "ω_0 = 2\nx' = \\omega_{0} x";
    const { range, sections } = hover(new Source(text), text.indexOf('mega'));
    expect([text.slice(range.start, range.end), sections[0]]).toEqual([
      '\\omega_{0}',
      expect.stringContaining('ω_0 = 2'),
    ]);
  });

  test('shows the parentheses that were understood', () => {
    const text = "g = L = C = 1\nθ'' = -g/L sin 2θ + 1/LC";
    const edits = inlays(new Source(text)).map(({ offset, text }) => ({ range: { start: offset, end: offset }, text }));
    expect(
      applyEdits(
        text,
        edits.sort((a, b) => a.range.start - b.range.start),
      ),
    ).toContain('-(g/L) sin (2θ) + 1/(LC)');
  });

  test('writes a slider back in its own unit', () => {
    const text = 'C = -4.7 µF';
    expect(applyEdits(text, editsFor(parse(text).tree, [{ name: 'C', value: 2e-6 }]))).toBe('C = 2 µF');
  });

  test('an override finds any spelling, and reads the units of the file', () => {
    const set = new Map([['ω', '2 ms']]);
    expect(call(systemOf("\\omega = 1\nx' = \\omega\nx(0) = 0", { set }).firstOrder, 0, [0])).toEqual([0.002]);
  });
});
