import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../src/compile/compile';
import { hasErrors } from '../../src/language/diagnostic';
import { applied, call, dense, expectClose, range, systemOf, watchedAt } from '../language/helpers';
import { SPELLINGS } from '../language/spellings';
import { TEXTBOOK } from '../language/textbook';
import { moved, runTape, slopeOf } from './helpers';

/** For a longer search, set SEED to another number and RUNS to a factor. */
const options = (numRuns: number) => ({
  seed: Number(process.env.SEED ?? 2026),
  numRuns: numRuns * Number(process.env.RUNS ?? 1),
});

/** Compiles, and uses every part of what comes out. */
function exercise(text: string) {
  const { diagnostics, system } = compile(text);
  expect(system === undefined).toBe(hasErrors(diagnostics));
  expect(diagnostics.filter(({ code }) => code === 'internal')).toEqual([]);
  for (const {
    range: { start, end },
    fixes = [],
  } of diagnostics) {
    expect(0 <= start && start <= end && end <= text.length).toBe(true);
    for (const fix of fixes) expect(applied(text, fix)).not.toBe(text);
  }
  if (!system || system.size > 2000) return;
  const { firstOrder, secondOrder, initial, size, settings, places } = system;
  const [t, x, v] = [settings.time.value.start, initial.slice(0, size), initial.slice(size)];
  expect(call(firstOrder, t, initial).every(Number.isFinite)).toBe(true);
  expect(firstOrder.jacobian(t, initial, v).byPosition.size).toBe(initial.length);
  expect(watchedAt(system, t)).toHaveLength(system.watched.invariants.length + Number(system.watched.hasExact));
  expect(places.velocity !== undefined).toBe(secondOrder?.perturbation.usesVelocity ?? places.velocity !== undefined);
  for (const f of [secondOrder?.perturbation.totalDerivative(1), secondOrder?.potential, system.watched.values]) {
    if (f) expect(f.tape()?.outputs ?? call(f, t, x, v)).toHaveLength(f.outputs);
  }
}

const WORDS = [
  ...`q u x M i N t e a f pi 0 1 2 9 20 0.5 1e3 1e308 + - * / ^ .* ./ .^ · × √ ² ( ) [ ] , ; : = == < .. ' '' # %`.split(
    ' ',
  ),
  ...'for in if and or not sum( prod( grad( norm( sin( abs( max( mod( eye( diag( zeros( circulant( if( (0) (t) [i] [1] [i+1]'.split(
    ' ',
  ),
  ...[
    ' ',
    '\n',
    ' for i in 1..N',
    ...String.raw`{ } | ∂ ° ~ ∈ $ & \\ _ ^{ d dt /dt ẋ kg re( conj( interp( \frac \dot \sum \left \sqrt \begin{pmatrix} \end{pmatrix}`.split(
      ' ',
    ),
    '\nlagrangian: ',
    'time: 1',
    '\nperiodic: ',
    '\nexact: ',
    '\nenergy: ',
    '\ninvariant: ',
    '\nmethod: ',
    '\ntitle: ',
  ],
];
const cases = new URL('../cases/', import.meta.url);
const EXAMPLES = [
  ...readdirSync(cases)
    .filter((name) => name.endsWith('.osc'))
    .map((name) => readFileSync(new URL(name, cases), 'utf8')),
  ...Object.values(TEXTBOOK).map(([text]) => text),
  ...SPELLINGS.map(([written]) => written),
];

test('any text gives a system or diagnostics', () => {
  const words = fc.array(fc.constantFrom(...WORDS), { maxLength: 40, size: 'max' }).map((list) => list.join(''));
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: 'grapheme' }),
    words,
    words.map((line) => `q'' = ${line}\ntime: 1`),
  );
  fc.assert(fc.property(text, exercise), options(1000));
});

test('any mutation of an example gives a system or diagnostics', () => {
  const place = fc.noBias(fc.nat(9999));
  const edit = fc.tuple(place, fc.nat(2), fc.oneof(fc.constantFrom('', ...WORDS), place));
  const mutate = (text: string, edits: [number, number, string | number][]) => {
    const pieces = text.match(/[\p{L}\d]+|'+|[^]/gu)!;
    for (const [at, drop, word] of edits) {
      pieces.splice(at % pieces.length, drop, typeof word === 'number' ? pieces[word % pieces.length] : word);
    }
    return pieces.join('');
  };
  const mutation = fc.tuple(fc.constantFrom(...EXAMPLES), fc.array(edit, { minLength: 1, maxLength: 3 }));
  fc.assert(
    fc.property(
      mutation.map(([text, edits]) => mutate(text, edits)),
      exercise,
    ),
    options(1200),
  );
});

/** A formula with its direct evaluation, for element i of a periodic u. */
interface Formula {
  text: string;
  at(t: number, u: number[], v: number[], i: number): number;
}

const wrapped = (u: number[], i: number) => u[(i + 2 * u.length) % u.length];
const POSITIONS: Formula[] = [
  ...[-2, -1, 0, 0, 1].map((k) => ({ text: `u[i + ${k}]`, at: (t, u, v, i) => wrapped(u, i + k) })),
  ...[0, 1, 2, 0.5].map((value) => ({ text: `${value}`, at: () => value })),
  {
    text: '(sum(u[j+1] u[1] for j in 1..N if j != 1)/N)',
    at: (t, u) => u.reduce((sum, _, j) => sum + (j === 0 ? 0 : wrapped(u, j + 1) * u[0]), 0) / u.length,
  },
  {
    text: '(sum(u[j] - u[i] for j in i..N if j != i + 1)/N)',
    at: (t, u, v, i) => u.reduce((sum, value, j) => sum + (j < i || j === i + 1 ? 0 : value - u[i]), 0) / u.length,
  },
  { text: 'k', at: () => -0.7 },
  { text: 'cos(i)', at: (t, u, v, i) => Math.cos(i + 1) },
  { text: 'u[1]', at: (t, u) => u[0] },
];
const ALL: Formula[] = [
  ...POSITIONS,
  { text: 't', at: (t) => t },
  { text: "u[i+1]'", at: (t, u, v, i) => wrapped(v, i + 1) },
];
const UNARY: [string, (a: number) => number][] = [
  ['(-#)', (a) => -a],
  ['(#)^2', (a) => a * a],
  ['(#)^3', (a) => a ** 3],
  ['(#/3)', (a) => a / 3],
  ['sin(#)', Math.sin],
  ['cos(#)', Math.cos],
  ['tanh(#)', Math.tanh],
  ['exp(atan(#))', (a) => Math.exp(Math.atan(a))],
  ['sqrt(1 + (#)^2)', (a) => Math.sqrt(1 + a * a)],
  ['(2 + sin(#))^(-1.5)', (a) => (2 + Math.sin(a)) ** -1.5],
];
const BINARY: [string, (a: number, b: number) => number][] = [
  ['(# + @)', (a, b) => a + b],
  ['(# - @)', (a, b) => a - b],
  ['((#) (@))', (a, b) => a * b],
  ['(#/(2 + cos(@)))', (a, b) => a / (2 + Math.cos(b))],
];

function formulas(leaves: Formula[]) {
  return fc.letrec<{ formula: Formula }>((tie) => {
    const two = fc.tuple(tie('formula'), tie('formula'));
    const binary = fc.tuple(fc.constantFrom(...BINARY), two).map(([[form, f], [a, b]]): Formula => ({
      text: form.replace('#', a.text).replace('@', b.text),
      at: (...point) => f(a.at(...point), b.at(...point)),
    }));
    const unary = fc.tuple(fc.constantFrom(...UNARY), tie('formula')).map(([[form, f], a]): Formula => ({
      text: form.replace('#', a.text),
      at: (...point) => f(a.at(...point)),
    }));
    const choice = two.map(([a, b]): Formula => ({
      text: `if(i > 1, ${a.text}, ${b.text})`,
      at: (t, u, v, i) => (i > 0 ? a : b).at(t, u, v, i),
    }));
    return {
      formula: fc.oneof(
        { maxDepth: 4, depthSize: 'xlarge' },
        fc.constantFrom(...leaves),
        binary,
        binary,
        binary,
        unary,
        unary,
        choice,
      ),
    };
  }).formula;
}

const sizes = fc.constantFrom(1, 2, 5, 11, 150);
const header = (n: number) =>
  `N = ${n}\nk = -0.7\nperiodic: u\nu[i](0) = sin(3 i) for i in 1..N\nu[i]'(0) = cos(2 i) for i in 1..N\n`;
const stateOf = (n: number) => [range(n).map((i) => Math.sin(3 * i + 3)), range(n).map((i) => Math.cos(2 * i + 2))];

test('compiled equations and their derivatives agree with direct evaluation and differences', () => {
  const property = fc.property(sizes, formulas(ALL), formulas(ALL), (n, left, right) => {
    const system = systemOf(`${header(n)}2 u[i]'' + ${left.text} = ${right.text} for i in 1..N`);
    const { acceleration, perturbation, matrix } = system.secondOrder!;
    const direct = (t, x, v) => range(n).map((i) => (right.at(t, x, v, i) - left.at(t, x, v, i)) / 2);
    const times = (sparse, vector) =>
      dense(sparse).map((row) => row.reduce((sum, entry, j) => sum + entry * vector[j], 0));
    const [t, [x, v]] = [0.4, stateOf(n)];
    const a = direct(t, x, v);
    expectClose(call(acceleration, t, x, v), a, 1e-11);
    expectClose(moved(call(perturbation, t, x, v), -1, times(matrix, x)), a, 1e-11);
    if (acceleration.tape()) expectClose(runTape(acceleration.tape()!, system, t, x, v), a, 1e-11);
    const { byPosition } = acceleration.jacobian(t, Float64Array.from(x), Float64Array.from(v));
    expectClose(
      times(byPosition, v),
      slopeOf((s) => direct(t, moved(x, s, v), v), 1e-5),
      1e-6,
    );
    const along = slopeOf((s) => direct(t + s, moved(x, s, v), moved(v, s, a)), 1e-5 / Math.max(1, ...a.map(Math.abs)));
    expectClose(call(acceleration.totalDerivative(1), t, x, v), along, 1e-5);
  });
  fc.assert(property, options(80));
});

test('a gradient agrees with differences, and gives back its potential as the energy', () => {
  const property = fc.property(sizes, formulas(POSITIONS), (n, term) => {
    const system = systemOf(`${header(n)}U = sum(${term.text} for i in 1..N)\nu[i]'' = -grad(U) for i in 1..N`);
    const potential = (x) => range(n).reduce((sum, i) => sum + term.at(0, x, [], i), 0);
    const [x, v] = stateOf(n);
    const power = call(system.secondOrder!.acceleration, 0, x, v).reduce((sum, force, i) => sum + force * v[i], 0);
    expectClose(
      [-power],
      slopeOf((s) => [potential(moved(x, s, v))]),
      1e-6,
    );
    const change = watchedAt(system, 0, [...x, ...v])[0] - watchedAt(system, 0, [...v, ...v])[0];
    expectClose([change], [potential(x) - potential(v)], 1e-9);
  });
  fc.assert(property, options(60));
});
