import { describe, expect, test } from 'vitest';
import { FUNCTIONS } from '../../src/language/vocabulary';
import { expectClose, highestOf, range, symbolOf, valueOf } from './helpers';

const NAMES = 'a = 2\nb = 3\nc = 5\nm = 1\nv = [1, 2]\nw = [3, 5]\nA = [[1, 2], [3, 4]]\ns = [1, 0, 2]\nz = [0, 3, 1]';

function expectValues(cases: [string, ...number[]][]) {
  test.each(cases)('%s', (formula, ...expected) => expectClose(valueOf(formula, NAMES), expected));
}

describe('operators', () =>
  expectValues([
    ['1 + 2*3 - 4/8', 6.5],
    ['7 - 2 - 1', 4],
    ['8/4/2', 1],
    ['-a^2', -4],
    ['2^3^2', 512],
    ['a^-1', 0.5],
    ['a * -b', -6],
    ['a - -b', 5],
    ['[1 < 2, 2 <= 2, 1 > 2, 2 >= 3, a == 2, a != 2]', 1, 1, 0, 0, 1, 0],
    ['[0 < a < 3, 0 < c < 3, 3 > a > 1]', 1, 0, 1],
    ['[1 and 0, 1 or 0, not 0, not a > 1, 1 or 1 and 0, a and b]', 0, 1, 1, 0, 1, 1],
    ['if(a > b, 1, 7)', 7],
    ['2 if(a < b, 4, 7)', 8],
    ['floor(49/49) + floor(0.3/0.1)', 3],
  ]));

describe('adjacent factors', () =>
  expectValues([
    ['2 a', 4],
    ['2a', 4],
    ['a^2 b', 12],
    ['a^b c', 40],
    ['a^b (c + 1)', 48],
    ['a^(2)b', 12],
    ['a (b + c)', 16],
    ['a(b + c)', 16],
    ['a(b + c)^2', 128],
    ['(a)(b)', 6],
    ['(1/2) a', 1],
    ['1/2*a', 1],
    ['a b/c', 1.2],
    ['2e-3', 0.002],
    ['2d-1', 0.2],
    ['2e', 2 * Math.E],
    ['2e - 3', 2 * Math.E - 3],
    ['.5 + 1.', 1.5],
    ['2 [1, 2]', 2, 4],
    ['sin (a)^2', Math.sin(2) ** 2],
    ['ab', 6],
    ['ab^2', 18],
    ['-ab + c', -1],
    ['av[2]', 4],
    ['Av', 5, 11],
  ]));

describe('vectors and matrices', () =>
  expectValues([
    ['A v', 5, 11],
    ['A(v + w)', 18, 40],
    ['A A', 7, 10, 15, 22],
    ['v w', 3, 10],
    ['w/v', 3, 2.5],
    ['v^2 + 1', 2, 5],
    ['A v^2', 9, 19],
    ['v · w', 13],
    ['v · 2 w', 26],
    ['v · A w', 13 + 2 * 29],
    ['a · b × c', 30],
    ['s × z', -6, -1, 3],
    ['cross(v, w)', -1],
    ['A .* A', 1, 4, 9, 16],
    ['1 ./ A', 1, 1 / 2, 1 / 3, 1 / 4],
    ['2.^v', 2, 4],
    ['A.^2', 1, 4, 9, 16],
    ['A^2', 7, 10, 15, 22],
    ['A^0', 1, 0, 0, 1],
    ['A^-1', -2, 1, 1.5, -0.5],
    ['A^-2', 5.5, -2.5, -3.75, 1.75],
    ['[0 2; 4 0]^-1', 0, 0.25, 0.5, 0],
    ['A/2', 0.5, 1, 1.5, 2],
    ['A[2, 1]', 3],
    ['A[2]', 3, 4],
    ['A[2][1]', 3],
    ['(A v)[2]', 11],
    ['v[2 m]', 2],
    ['if(v > 1, v, 0)', 0, 2],
  ]));

describe('literals', () => {
  expectValues([
    ['[i^2 for i in 1..5]', 1, 4, 9, 16, 25],
    ['[10 i + j for i in 1..2, j in 0..1]', 10, 11, 20, 21],
    ['[[i, -i] for i in 1..2]', 1, -1, 2, -2],
    ['[13 -12; -12 13]', 13, -12, -12, 13],
    ['[13 - 12]', 1],
    ['[13-12 +1]', 1, 1],
    ['[a b]', 2, 3],
    ['[a (b)]', 2, 3],
    ['[2a b^2 -c]', 4, 9, -5],
    ['[a * b c]', 6, 5],
    ['[0 a; -a 0]', 0, 2, -2, 0],
    ['[100 200]', 100, 200],
    ['[1,000]', 1, 0],
    ['[(2 a) v[2 m] max(2 a, 1)]', 4, 2, 4],
    ['[2 a, b c]', 4, 15],
    ['[2 a for i in 1..2]', 4, 4],
    ['[1, 2; 3, 4;]', 1, 2, 3, 4],
    ['[1 2\n 3 4]', 1, 2, 3, 4],
    ['[1, 2\n -3, 4]', 1, 2, -3, 4],
    ['[\n[1, 2]\n[3, 4]\n]', 1, 2, 3, 4],
    ['[1 +\n 2, 4]', 3, 4],
    ['[v, w]', 1, 2, 3, 5],
  ]);

  test.each([
    ['[1; 2]', [2]],
    ['[1,\n 2, 3]', [3]],
    ['[1, 2\n 3, 4]', [2, 2]],
    ['[1 2 3]', [3]],
    ['zeros(3)', [3]],
    ['zeros(3, 1)', [3]],
    ['ones(2, 3)', [2, 3]],
  ])('%s has its shape', (formula, shape) => expect(symbolOf(`a = ${formula}`, 'a').shape).toEqual(shape));
});

describe('functions of arrays', () =>
  expectValues([
    ['sum(i for i in 1..100)', 5050],
    ['sum(i for i in 1..100 if mod(i, 2) == 0)', 2550],
    ['sum(i for i in 1..4 if (i != 2))', 8],
    ['sum(v[i] for i in 3..2)', 0],
    ['sum(1 for i in 1..20, j in i+1..20)', 190],
    ['sum(sum(j for j in 1..i) for i in 1..3)', 10],
    ['sum(sum(1 for j in 1..floor(i/2)) for i in 1..20)', 100],
    ['sum(A[i] for i in 1..2)', 4, 6],
    ['sum(w) + sum(A)', 18],
    ['prod(i for i in 1..10)', 3628800],
    ['prod(w)', 15],
    ['[max(w), min(w), max(1, 7, 3), max(-i for i in 1..20)]', 5, 3, 7, -1],
    ['max(v, 1.5)', 1.5, 2],
    ['dot(v, w)', 13],
    ['[norm([3, 4]), norm(-2), norm(ones(100))]', 5, 2, 10],
    ['transpose(A)', 1, 3, 2, 4],
    ['diag(v)', 1, 0, 0, 2],
    ['diag(a, b)', 2, 0, 0, 3],
    ['eye(2)', 1, 0, 0, 1],
    ['tridiag(3, 1, 2, 3)', 2, 3, 0, 1, 2, 3, 0, 1, 2],
    ['tridiag(2, 1, 2, 3)', 2, 3, 1, 2],
    ['tridiag(1, 1, 2, 3)', 2],
    ['circulant([1, 2, 3])', 1, 2, 3, 3, 1, 2, 2, 3, 1],
  ]));

describe('large matrices with few diagonals', () => {
  const n = 12;
  const matrix = (entry) => range(n).map((i) => range(n).map((j) => entry(i, j)));
  const T = matrix((i, j) => [1, 2, 3][j - i + 1] ?? 0);
  const C = matrix((i, j) => ({ 0: 4, 1: -1, 11: 7 })[(j - i + n) % n] ?? 0);
  const product = (a, b) => matrix((i, j) => range(n).reduce((sum, k) => sum + a[i][k] * b[k][j], 0));
  const definitions = 'k = 7\nT = tridiag(12, 1, 2, 3)\nu = [i^2 for i in 1..12]';

  test.each([
    ['T', T],
    ['transpose(T)', matrix((i, j) => T[j][i])],
    ['circulant([4, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, k])', C],
    ['circulant([if(j == 1, 4, if(j == 2, -1, if(j == 12, k, 0))) for j in 1..12])', C],
    ['T^3', product(T, product(T, T))],
    ['(T circulant(4, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 7))', product(T, C)],
    ['(2 T - eye(12)/4)', matrix((i, j) => 2 * T[i][j] - (i === j ? 0.25 : 0))],
    ['((T + 5 eye(12))^-1 (T + 5 eye(12)))', matrix((i, j) => Number(i === j))],
    ['diag(u)^-1', matrix((i, j) => (i === j ? 1 / (i + 1) ** 2 : 0))],
    ['[T[i, j] for i in 1..12, j in 1..12]', T],
  ])('%s', (formula, expected) => {
    const times = expected.map((row) => row.reduce((sum, entry, j) => sum + entry * (j + 1) ** 2, 0));
    expectClose(valueOf(`${formula} u`, definitions), times, 1e-12);
  });
});

describe('functions of numbers', () => {
  const same = 'sin cos tan asin acos atan sinh cosh tanh asinh exp log log10 sqrt cbrt abs sign floor ceil'.split(' ');
  expectValues([
    ...same.map((name): [string, number] => [`${name}(0.3)`, Math[name](0.3)]),
    ['[sec(1), sech(1), ln(2), atan2(1, -1)]', 1 / Math.cos(1), 1 / Math.cosh(1), Math.LN2, 0.75 * Math.PI],
    ['[round(2.5), round(-2.5), mod(-1, 3), mod(5.5, 2), mod(1, -3)]', 3, -3, 2, 1.5, -2],
    ['besselj(0.5, 2)', Math.sin(2) / Math.sqrt(Math.PI)],
    ['[sn(1, 0), cn(1, 0), dn(1, 1)]', Math.sin(1), Math.cos(1), 1 / Math.cosh(1)],
    ['kepler(1 - 0.5 sin(1), 0.5)', 1],
    ['[phi(0, 4), phi(1, 4)]', Math.cos(2), Math.sin(2) / 2],
    ['[pi, e, PI, SIN(1), Sqrt(4)]', Math.PI, Math.E, Math.PI, Math.sin(1), 2],
  ]);

  test('every listed function of numbers can be called', () => {
    for (const { name, signature } of FUNCTIONS.filter((word) => /^(?!last|mean|rms).*\(x\)$/.test(word.signature))) {
      expect(valueOf(`${name}(0.5)`), signature).toHaveLength(1);
    }
  });
});

describe('names', () => {
  test('a name of the file hides a built-in one', () => {
    expect(valueOf('[e, pi, phi (1 + 1), sin(2)]', 'e = 1\npi = 3\nphi = 2\nsin(x) = 5 x')).toEqual([1, 3, 4, 10]);
  });

  test('names of the file are case-sensitive, and T and E are free', () => {
    expect(highestOf("a = 1\nA = 2\nT = 4\nE = 8\ny' = a + A + T + E + t", 16)).toEqual([31]);
  });

  test('names that JavaScript treats specially are ordinary', () => {
    const text = 'constructor = 2\n__proto__ = 3\ntoString(valueOf) = valueOf^2\nhasOwnProperty[i] = i for i in 1..2';
    expect(valueOf('constructor __proto__ toString(2) hasOwnProperty[2]', text)).toEqual([48]);
    expect(highestOf("__proto__'' = -__proto__\n__proto__(0) = 2")).toEqual([-2]);
  });

  test('a name joins with t, and a defined name is never split', () => {
    expect(highestOf("w = 2\ny' = sin(wt)", 3)).toEqual([Math.sin(6)]);
    expect(valueOf('ab', 'a = 2\nb = 3\nab = 7')).toEqual([7]);
  });
});

describe('pasted text', () => {
  expectValues([
    ['a**3', 8],
    ['1d-3 + 1D+1', 10.001],
    ['2π', 2 * Math.PI],
    ['2πa', 4 * Math.PI],
    ['2aπ', 4 * Math.PI],
    ['√4 + √(a + 7) b', 11],
    ['2√a', 2 * Math.SQRT2],
    ['a × b − c', 1],
    ['a² + b³ + a⁻¹', 31.5],
    ['a²b', 12],
    ['a\u00a0b\u202f+\t1', 7],
    ['1e−2', 0.01],
  ]);

  test('letters of any script, with one micro sign', () => {
    expect(valueOf('µ + ω_π + größe + ω₁', 'μ = 1\nω_π = 2\ngröße = 4\nω₁ = 8')).toEqual([15]);
  });

  test.each(['″', '”', '"', '′′', '’’', "''"])('%s is two primes', (primes) => {
    expect(highestOf(`q${primes} = -q - q′\nq(0) = 1\nq’(0) = 2`)).toEqual([-3]);
  });
});
