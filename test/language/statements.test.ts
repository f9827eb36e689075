import { describe, expect, test } from 'vitest';
import { compile } from '../../src/compile/compile';
import { parse } from '../../src/language/syntax/parse';
import { expectClose, highestOf, range, symbolOf, systemOf, valueOf, watchedAt } from './helpers';

describe('lines', () => {
  test.each([
    ['any order', 'b = a + 1\na = 2'],
    ['open brackets', 'b = (1\n + 2)'],
    ['a trailing operator', 'b = 1 + # one\n\n 2'],
    ['a trailing comma', 'c[i, j] = i + j for i in 1..2,\n j in 1..2\nb = c[1, 2]'],
    ['comments', '# one\n% two\n// three\nb = 3 # four'],
    ['a trailing semicolon', 'a = 1;\nb = a + 2; % MATLAB'],
    ['other line ends and a mark', '\ufeffa = 1\r\nc = 2\rb = a + c'],
    ['a slider', 'b = 3 in 0 .. 5'],
    ['the keywords of settings as names', 'by = 1\nuntil = 2\nb = by + until'],
  ])('%s', (_, text) => expect(valueOf('b', text)).toEqual([3]));

  test('an equation may break after its =', () => expect(highestOf("q'' =\n 3")).toEqual([3]));

  test('each slip gives one error, and later lines are still checked', () => {
    const text = "a = (1 +\nb = 2 *\nc = 3 ?\nM = [1 2\n 3 4\nq'' = a b c M q + nothing\nq(0) = 1\ntime: 1";
    const codes = compile(text).diagnostics.map(({ code }) => code);
    expect(codes).toEqual(['unclosed-bracket', 'syntax', 'unexpected-character', 'unclosed-bracket', 'undefined-name']);
  });

  test('the settings of every kind of problem parse', () => {
    const lines = [
      'section: x = 0 rising',
      'stop: x = 0 falling',
      'sweep: omega in 1 .. 100 by 0.5',
      'shoot: E in 5 .. 6 until psi = 0',
      'period: 2 pi/1.4',
      'control: u in 0 .. 2',
      'constraint: mean(u) = 58/63',
      'minimize: mean(s)',
      'free: s, x',
      'plot: max(q), last(q) against omega',
      'mine = erkn(c = [1/2], abar = [[0]],\n bbar = [phi(1, V/4)/2],\n b = [phi(0, V/4)])',
    ];
    const { tree, diagnostics } = parse(lines.join('\n'));
    expect(diagnostics).toEqual([]);
    expect(tree.statements.map(({ start, end }) => tree.text.slice(start, end))).toEqual(lines);
  });
});

describe('definitions and functions', () => {
  test('a definition may use the time and the unknowns', () => {
    expect(highestOf("E = x^2 + x'^2 + t\nx'' = E\nx(0) = 2\nx'(0) = 3", 1)).toEqual([14]);
  });

  test('parameters may be primed, and hide other names', () => {
    expect(highestOf("f(t, q, q') = t + 10 q + 100 q'\nq'' = f(1, q', q)\nq(0) = 2\nq'(0) = 3", 9)).toEqual([231]);
    expect(highestOf("f(q) = -q - q'\nq'' = f(q)\nq(0) = 2\nq'(0) = 3")).toEqual([-5]);
  });

  test('a definition may use a function that uses no definition of its own', () => {
    expect(valueOf('g(1)', 'f(x) = 2 x\nc = f(3)\ng(x) = f(x) + c + f(f(x))')).toEqual([12]);
  });

  test('several statements fill an array, and may use each other', () => {
    expect(valueOf('x', 'x[3] = 2 x[2]\nx[i] = i for i in 0..2')).toEqual([0, 1, 2, 4]);
    expect(valueOf('x', 'x[2 i] = 1 for i in 1..2\nx[2 i - 1] = 7 for i in 1..2')).toEqual([7, 1, 7, 1]);
    expect(valueOf('K', 'K[i, i] = 2 for i in 1..2\nK[i, j] = -i for i in 1..2, j in 1..2 if i != j')).toEqual([
      2, -1, -2, 2,
    ]);
    const many = range(20).map((i) => `x[${i}] = ${i * i}`);
    expect(valueOf('sum(x[i] for i in 0..19)', many.join('\n'))).toEqual([2470]);
  });

  test('an array keeps its first index through arithmetic', () => {
    expect(valueOf('y[0]', 'x[i] = i + 5 for i in 0..3\ny = 2 x')).toEqual([10]);
  });

  test('a size may be a quotient that rounding has spoilt', () => {
    expect(valueOf('sum(1 for i in 1..0.3/0.1)')).toEqual([3]);
  });

  test('symbols have their kind, shape, value and places', () => {
    const text = "k = 2\nM = k eye(2)\nf(y) = y\nq'' + Mq = f(q) + sum(i for i in 1..2)";
    expect(symbolOf(text, 'k')).toMatchObject({ kind: 'parameter', shape: [], value: [2] });
    expect(symbolOf(text, 'M')).toMatchObject({ kind: 'definition', shape: [2, 2], value: [2, 0, 0, 2] });
    expect(['f', 'y', 'i'].map((name) => symbolOf(text, name).kind)).toEqual(['function', 'argument', 'index']);
    const { kind, shape, references } = symbolOf(text, 'q');
    expect([kind, shape]).toEqual(['unknown', [2]]);
    expect(references.map(({ start, end }) => text.slice(start, end))).toEqual(['q', 'q', 'q']);
    expect(parse('a = 1 # one').tree.comments).toEqual([{ start: 6, end: 11 }]);
  });
});

describe('unknowns', () => {
  const shapesOf = (text) => Object.fromEntries(systemOf(text).unknowns.map(({ name, shape }) => [name, shape]));

  test('those of order two come first', () => {
    const { unknowns, initial, secondOrder } = systemOf("y' = x'\nx'' = -y - y'\ny(0) = 1\nx(0) = 2\nx'(0) = 3");
    expect(unknowns.map(({ name, order, offset }) => [name, order, offset])).toEqual([
      ['x', 2, 0],
      ['y', 1, 1],
    ]);
    expect([[...initial], secondOrder]).toEqual([[2, 1, 3], undefined]);
    expect(highestOf("y' = x'\nx'' = -y - y'\ny(0) = 1\nx(0) = 2\nx'(0) = 3")).toEqual([-4, 3]);
  });

  test('shapes come from the ranges, then the initial value, else the matrix', () => {
    expect(shapesOf("r[i]'' = -r[i] for i in 1..3\nr(0) = [[1, 0], [0, 1], [1, 1]]")).toEqual({ r: [3, 2] });
    expect(shapesOf("r[i]'' = -r[i] for i in 1..3\nr[i](0) = [i, 0] for i in 1..3")).toEqual({ r: [3, 2] });
    expect(shapesOf("q'' = -q\nq(0) = 0\nq'(0) = [1, 2]")).toEqual({ q: [2] });
    expect(shapesOf("q'' = -q\nq[1](0) = 1\nq[2](0) = 1")).toEqual({ q: [2] });
    expect(shapesOf("U = q[3]^4\nq'' + eye(3) q = -grad(U)\nq(0) = 1")).toEqual({ q: [3] });
    expect(shapesOf("q'' = -eye(3) sin(q)\nq(0) = 1")).toEqual({ q: [3] });
    expect(shapesOf("r[i]'' = -eye(2) r[i] for i in 1..5")).toEqual({ r: [5, 2] });
    expect(shapesOf("q' = p\np' = -q\nq(0) = [1, 2]\np(0) = 0")).toEqual({ q: [2], p: [2] });
  });

  test('components are named as the file indexes them', () => {
    const system = systemOf("u[i]'' = 0 for i in 0..1\nr[i]' = 0 for i in 1..2\nr(0) = [1 2; 3 4]\nz' = 0");
    expect(range(7).map(system.componentName)).toEqual([
      'u[0]',
      'u[1]',
      'r[1, 1]',
      'r[1, 2]',
      'r[2, 1]',
      'r[2, 2]',
      'z',
    ]);
  });

  test('initial values are at the start, a scalar fills an array, and a missing one is 0', () => {
    expect([...systemOf("q'' = 0\nq(-8) = [1, 2]\nq'(-8) = 3\ntime: -8 .. 8").initial]).toEqual([1, 2, 3, 3]);
    expect([...systemOf("t0 = pi/2\nq'' = 0\nq(t0) = 1\nq'(pi/2) = 2\ntime: t0 .. 8").initial]).toEqual([1, 2]);
    expect([...systemOf("u[i]'' = 0 for i in 1..3\nu[2](0) = 5").initial]).toEqual([0, 5, 0, 0, 0, 0]);
  });

  test('after an unknown, (t) is the unknown and the start time its initial value', () => {
    expect(highestOf("q''(t) + q'(t) = -q(t) + 10 q(0)\nq(0) = 2\nq'(0) = 3 q(0)", 0, [1, 4])).toEqual([15]);
    expect(highestOf("q(t)'' = q(t)[2] + q[1](0) + q[1](t)\nq(0) = [1, 2]", 0, [10, 20, 0, 0])).toEqual([31, 31]);
    expect([
      ...systemOf("u[i]'' = 0 for i in 0..1\nu(0) = [1, 2]\nu[i]'(0) = 2 u[i](0) for i in 0..1").initial,
    ]).toEqual([1, 2, 2, 4]);
  });

  test('with a space or an unknown inside, parentheses are a factor', () => {
    expect(highestOf("x' = x(1 - x)^2 + x (t + 1)\nx(0) = 3", 1)).toEqual([18]);
    expect(highestOf("E = x^2\nx' = x(1 - E)\nx(0) = 3")).toEqual([-24]);
    expect(highestOf("x'' = -x'(1 - x^2)\nx(0) = 3\nx'(0) = 2")).toEqual([16]);
  });

  test("mx'' is a product when x has the initial value", () => {
    expect(highestOf("m = 2\nk = 8\nmx'' + kx^2 = 0\nx(0) = 3")).toEqual([-36]);
    expect(shapesOf("m = 2\nmx'' = -m\nmx(0) = 3")).toEqual({ mx: [] });
  });

  test('a prime may stand before or after the index', () => {
    expect(highestOf("u''[i] = u[i]' + u'[3 - i] for i in 1..2\nu'(0) = [1, 2]")).toEqual([3, 3]);
  });

  test('grad is by the unknown or the element of its equation', () => {
    expect(highestOf("U = x^2 y\nx'' = -grad(U)\ny'' = -grad(U)\nx(0) = 2\ny(0) = 3")).toEqual([-12, -4]);
    expect(highestOf("U = prod(u)\nu[i]'' = i grad(U) for i in 1..3\nu(0) = [2, 3, 5]")).toEqual([15, 20, 18]);
    expect(highestOf("u[i]' = grad(i u[i]^2 u[1]) for i in 1..2\nu(0) = [2, 3]")).toEqual([12, 24]);
    expect(highestOf("U(q) = q^4\nF = grad(U(q))\nq'' = F + grad(U)\nq(0) = 1")).toEqual([8]);
    expect(highestOf("q'' = grad(if(q > 0, sqrt(q), q^2))\nq(0) = -3")).toEqual([-6]);
  });
});

// Short ranges are written out, small systems unrolled, and long loops split at their ends.
describe.each([1, 2, 3, 8, 9, 17, 300])('a lattice of %i', (n) => {
  const u = range(n).map((i) => Math.sin(i + 1));
  const start = `N = ${n}\nu[i](0) = sin(i) for i in 1..N\nu[i]'(0) = i for i in 1..N\n`;
  const equation = "u[i]'' = u[i-1] - 2 u[i] + u[i+1]^3 for i in 1..N\n";
  const expected = (before, after) => u.map((_, i) => (u[i - 1] ?? before) - 2 * u[i] + (u[i + 1] ?? after) ** 3);

  test('wraps round', () => expectClose(highestOf(`${start}${equation}periodic: u`), expected(u[n - 1], u[0])));

  test('has boundary and ghost values', () => {
    const text = `${start}${equation}u[0] = sin(t)\nu[N+1] = u[N-1]`;
    expectClose(highestOf(text, 2), expected(Math.sin(2), u[n - 2] ?? Math.sin(2)));
    expect(systemOf(text).size).toBe(n);
  });

  test('may guard an index with a condition', () => {
    const text = `${start}u[i]'' = if(i > 1, u[i-1], 7) - 2 u[i] + if(i < N and u[i+1] > -2, u[i+1], 9)^3 for i in 1..N`;
    expectClose(highestOf(text), expected(7, 9));
  });

  test('has the velocities of its boundary', () => {
    const text = `${start}u[i]'' = u[i-1]' + 10 u[i+1]' for i in 1..N\nu[0] = t^2\nu[N+1] = 3 u[N]`;
    expectClose(
      highestOf(text, 4),
      range(n).map((i) => (i || 8) + 10 * (i + 1 < n ? i + 2 : 3 * n)),
    );
  });

  test('may use a periodic flux, a list of neighbours and a function of the whole', () => {
    const flux = `${start}F[i] = u[i] u[i+1] for i in 1..N\nu[i]'' = F[i] - F[i-1] for i in 1..N\nperiodic: u, F`;
    expectClose(
      highestOf(flux),
      u.map((value, i) => value * (u[(i + 1) % n] - u[(i + n - 1) % n])),
    );
    const list = `${start}next[i] = mod(2 i, N) + 1 for i in 1..N\nf(y, k) = y[k + N]\nu[i]'' = f(u, next[i]) for i in 1..N\nperiodic: u`;
    expectClose(
      highestOf(list),
      range(n).map((i) => u[(2 * i + 2) % n]),
    );
  });

  test('differentiates a potential through its ghosts', () => {
    const text = `${start}u[0] = 0\nu[N+1] = -u[N]\nu[i]'' = -grad(sum((u[j+1] - u[j])^4 for j in 0..N)/4) for i in 1..N`;
    const stretch = (i) => ((u[i] ?? -u[n - 1]) - (u[i - 1] ?? 0)) ** 3;
    expectClose(
      highestOf(text),
      range(n).map((i) => (i === n - 1 ? 2 : 1) * stretch(i + 1) - stretch(i)),
    );
  });
});

describe.each([3, 20])('a field of %i by 19', (n) => {
  const at = (i, j) => Math.sin(i + 2 * j);
  const text = `u[i, j]'' = u[i-1, j] + 2 u[i, j+1] + u[i+1, j+1]^2 for i in 1..${n}, j in 1..19
    u[i, j](0) = sin(i + 2 j) for i in 1..${n}, j in 1..19\n`;
  const expected = (u) =>
    range(n * 19)
      .map((k) => [Math.floor(k / 19) + 1, (k % 19) + 1])
      .map(([i, j]) => u(i - 1, j) + 2 * u(i, j + 1) + u(i + 1, j + 1) ** 2);
  const wrap = (index, length) => ((index + length - 1) % length) + 1;

  test('on a torus', () =>
    expectClose(
      highestOf(`${text}periodic: u`),
      expected((i, j) => at(wrap(i, n), wrap(j, 19))),
    ));

  test('on a cylinder', () => {
    const ends = `u[0, j] = j for j in 1..19\nu[${n + 1}, j] = u[${n}, j] for j in 1..19\nperiodic: u`;
    expectClose(
      highestOf(text + ends),
      expected((i, j) => (i === 0 ? j : at(Math.min(i, n), wrap(j, 19)))),
    );
  });

  test('with a corner that is the ghost of a ghost', () => {
    const ends = `u[0, j] = 0 for j in 1..19\nu[i, 20] = i for i in 1..${n}\nu[${n + 1}, j] = u[${n}, j] for j in 1..20`;
    expectClose(
      highestOf(text + ends),
      expected((i, j) => (i === 0 ? 0 : j === 20 ? Math.min(i, n) : at(Math.min(i, n), j))),
    );
  });
});

describe('settings', () => {
  const settingsOf = (lines, overrides?) => systemOf(`h = 0.25\nq'' = 0\n${lines}`, overrides).settings;

  test('values are expressions, and names are not case-sensitive', () => {
    const settings = settingsOf('TIME: 0 .. 1000 h\nStep: 2 pi/100\nfrequency: 1/h');
    expect([settings.time.value, settings.step?.value, settings.frequency?.value]).toEqual([
      { start: 0, end: 250 },
      Math.PI / 50,
      4,
    ]);
    expect(settingsOf('time: 5\nsteps: 1/h')).toMatchObject({
      time: { value: { start: 0, end: 5 } },
      steps: { value: 4 },
    });
    expect(settingsOf('time: 0..-5\ntolerance: 1e-6')).toMatchObject({
      time: { value: { end: -5 } },
      tolerance: { value: 1e-6 },
    });
  });

  test.each([
    ['<b>Duffing\'s</b> "oscillator" (forced,', '<b>Duffing\'s</b> "oscillator" (forced,'],
    ['50% damping, case #3  # a comment', '50% damping, case #3'],
    ['for', 'for'],
  ])('the title %s is plain text', (written, title) =>
    expect(settingsOf(`title: ${written}\ntime: 1`).title).toBe(title),
  );

  test('a method id is one token, and its parameters are evaluated', () => {
    const { method, compare, iteration, phi } = settingsOf(
      'method: RKN-FC(k=1/h, 3, nodes=lobatto, c=[0, h])\ncompare: erkn3s4-2e1, 2s3,\n gauss(s=3)\niteration: fixed-point(max=20)\nphi: taylor',
    );
    expect(method?.id).toBe('rkn-fc');
    expect(method?.arguments.map(({ name, value }) => [name, value])).toEqual([
      ['k', 4],
      [undefined, 3],
      ['nodes', 'lobatto'],
      ['c', [0, 0.25]],
    ]);
    expect([...compare, iteration!, phi!].map(({ id }) => id)).toEqual([
      'erkn3s4-2e1',
      '2s3',
      'gauss',
      'fixed-point',
      'taylor',
    ]);
  });

  test('the energy, the invariants and the distance from the exact solution are watched', () => {
    const system = systemOf(`r'' = -r\nr(0) = [1, 2]\nr'(0) = [3, 4]\nenergy: dot(r, r')
      invariant: L = cross(r, r')\ninvariant: p = r'' + 2 r\nexact: r = [t, 0]\nplot: L, r[1] against r[2]`);
    expect(system.watched).toMatchObject({ invariants: ['energy', 'L', 'p[1]', 'p[2]'], hasExact: true });
    expect(watchedAt(system, 4)).toEqual([11, -2, 1, 2, 3]);
  });

  test('an exact solution may be indexed', () => {
    const system = systemOf("u[i]' = i for i in 0..99\nz' = 1\nexact: u[i] = i t for i in 0..99\nexact: z(t) = t");
    expect(watchedAt(system, 2)).toEqual([198]);
  });

  test('overrides replace lines, and take their places', () => {
    const text = "k = 1\nq'' = -k q\nq(0) = 1\ntime: 1\nstep: 0.1";
    const set = new Map([
      ['k', '2 pi'],
      ['q(0)', '3'],
      ["q'(0)", '4'],
    ]);
    const { settings, secondOrder, initial } = systemOf(text, {
      tolerance: '1e-5',
      time: '0..k',
      method: 'gauss(s=2)',
      set,
    });
    expect(settings.step).toBeUndefined();
    expect(settings.tolerance).toEqual({ value: 1e-5, range: { start: text.indexOf('step'), end: text.length } });
    expect(settings.method?.arguments[0].range).toEqual({ start: 0, end: 0 });
    expect([settings.time.value.end, secondOrder?.matrix.values[0], ...initial]).toEqual([
      2 * Math.PI,
      2 * Math.PI,
      3,
      4,
    ]);
  });

  test.each([
    [{ step: '1/2k' }, 'ambiguous-product'],
    [{ method: '' }, 'syntax'],
    [{ steps: '1\nstep: 2' }, 'syntax'],
    [{ set: new Map([['kk', '2']]) }, 'undefined-name'],
  ])('the override %o is refused', (overrides, code) => {
    const { diagnostics } = compile("k = 1\nq' = -k q\nq(0) = 1\ntime: 1", overrides);
    expect(diagnostics).toMatchObject([{ code, range: { start: 0, end: 0 } }]);
  });
});
