import { describe, expect, it } from 'vitest';
import { hover } from '../../src/service/service';
import { at, unescaped } from './helpers';

const shown = (marked: string) => unescaped(hover(...at(marked))?.sections.join('\n') ?? '');
const withM = (matrix: string) => `M = ${matrix}\nq'' + |M q = 0\ntime: 1`;
const PROBLEM = "q'' + q = 0\ntime: 1\n";

describe('hover', () => {
  it.each([
    ['g = 9.81 # gravity\na = 2 |g', ['g = 9.81', 'Parameter', 'gravity']],
    ['N = 8\nd|x = 2/N', ['dx = 2/N', 'dx = 0.25']],
    ['a = oops\nb| = 1/4\nc = (', ['b = 0.25']],
    ['x|[i] = i^2 for i in 1..3', ['vector of length 3', 'x = [1, 4, 9]']],
    ['A| = ones(2000, 3)', ['2,000 × 3 matrix']],
    ["k = 3\nx' = k|x", ['Unknown', 'order 1']],
    ["k = 3\nx' = |kx", ['k = 3']],
    ["r|[i]'' = 0 for i in 1..3\nr(0) = ones(3, 2)\ntime: 1", ['3 × 2', 'M is zero']],
    ['a = |sn(1, 0)', ['sn(u, m)', 'Jacobi']],
    ['a = 2 π|', ['circle constant']],
    ['Ste|p: 0.1', ['step: h']],
    ['step = 2\nste|p: (', ['step: h']],
    ['x[i] = 1 f|or i in 1..2', ['Repeats']],
    ['iteration: new|ton', ['Jacobian']],
    ["q'' = -q'\ntime: 1\nmethod: t|fc(k=4, r=4)", ['tfc(k=4, r=4)', 'order 8', 'Does not fit']],
    ['method: a|uto', ['default']],
    ['max = 1\niteration: newton(ma|x=3)', ['iterations']],
    ['method: ver|let', ['order 2', 'symplectic', 'second-order equations']],
    [`${PROBLEM}method: gau|ss(s=5)`, ['gauss(s=5)', 'order 10']],
    [`${PROBLEM}compare: gauss(s=1), gau|ss(s=4)\nstep: (`, ['order 8']],
  ])('in %j says %j', (marked, parts) => {
    for (const part of parts) expect(shown(marked)).toContain(part);
  });

  it.each([
    ['[[13, -12], [-12, 13]]', '2 × 2 and symmetric', 'Frequencies: 1 and 5'],
    ['diag(0, 2500, 2500)', 'diagonal', 'Frequencies: 0 and 50'],
    ['diag(-9, 4)', 'Frequency: 2', 'eigenvalue: 3'],
    // The frequencies are 2 sin(pi k/100), and 2 sin(pi k/200).
    [
      'circulant([if(i == 1, 2, if(i == 2 or i == 100, -1, 0)) for i in 1..100])',
      'circulant',
      '0, 0.06282, 0.1256, …, 2',
    ],
    ['tridiag(99, -1, 2, -1)', 'tridiagonal', '0.03141, 0.06282, 0.09421, …, 2'],
    ['[[1, 5], [0, 4]]', 'unsymmetric', 'Frequencies: 1 and 2'],
    ['[[0, 4], [-4, 0]]', 'unsymmetric', 'No frequency is above 2.01'],
    ['tridiag(500000, -1, 2, -1)', '500,000 × 500,000', 'No frequency is above 2.01'],
  ])('describes M = %s', (matrix, structure, frequencies) => {
    const text = shown(withM(matrix));
    expect(text).toContain(structure);
    expect(text).toContain(frequencies);
  });

  it('divides M by the masses', () => {
    expect(shown("2 x|'' + 18 x = 0")).toContain('Frequency: 3');
  });

  it('says nothing of M while an equation is broken', () => {
    expect(shown("x|'' + 4 x = 0\ny'' + 9 y = (\ntime: 1")).not.toContain('Frequenc');
  });

  it("keeps a user's comment as text", () => {
    const [markdown] = hover(...at('a| = [1, # ```\n 2] # [x](y) <b>'))!.sections;
    expect(markdown).toMatch(/^````oscilla\n/);
    expect(markdown).toContain('\\[x\\](y) \\<b\\>');
  });

  it.each(['a = 1|0', '# si|n', 'title: si|n', 'a = oo|ps', 'method: not|hing'])('is silent in %j', (marked) => {
    expect(hover(...at(marked))).toBeUndefined();
  });
});
