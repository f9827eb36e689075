import { expect, test } from 'vitest';
import { commandLine } from './oscilla';

const { oscilla, fileWith } = commandLine();
const MINE = 'mine = erkn(c = [1/2], abar = [[0]], bbar = [phi(1, V/4)/2], b = [phi(0, V/4)])';
const PROBLEM = `n = 2\nq'' + 100 q = -q^3\nq(0) = 1\nq'(0) = 0\ntime: 0 .. 2\n${MINE}\n`;

test('analyze gives the order, the properties and a point', () => {
  const { status, json } = oscilla('analyze', 'merkn3s3', '--at', '4,1', '--json');
  expect(status).toBe(0);
  expect(json).toMatchObject({ order: 4, symplectic: false, symmetric: false, failureCount: 4 });
  expect(json.at).toMatchObject({
    trace: expect.closeTo(-1.2275365561, 9),
    determinant: expect.closeTo(0.9962291801, 9),
  });
});

test('analyze lists the conditions if it is asked to, and takes --phi where there are phi functions', () => {
  const { conditions } = oscilla('analyze', 'rk4', '--conditions', '--json').json;
  expect(conditions).toHaveLength(8);
  expect(conditions[1]).toMatchObject({ order: 2, tree: '•[•]', condition: 'b · c = 1/2', residual: 0 });
  expect(oscilla('analyze', 'rk4', '--conditions').stdout).toMatch(/•─•─• +b · a c = 1\/6/);
  // phi_0 = 1 - V/2 is -1 at V = 4.
  expect(oscilla('analyze', 'isv2', '--phi', 'taylor(1)', '--at', '4,0', '--json').json.at.trace).toBeCloseTo(-2, 12);
  expect(oscilla('analyze', 'rk4', '--phi', 'scaled').stderr).toMatch(/no phi functions/);
});

test('analyze finds a method in a file that has no equation, and shows the errors of one', () => {
  const { stdout } = oscilla('analyze', 'mine', '--file', fileWith(MINE));
  expect(stdout).toMatch(
    /Order +2\n[^]* +Symmetric +yes\n +Symplectic +yes[^]*-r\^2 H\^3\/24[^]*b · c\^2 = 1\/3 +0\.25 +-0\.0833/,
  );
  const broken = oscilla('analyze', 'mine', '--file', fileWith(MINE.replace('[[0]]', '[[x]]')), '--json');
  expect([broken.status, broken.json.diagnostics]).toMatchObject([1, [{ code: 'undefined-name', line: 1 }]]);
});

test("compare takes --method in place of the file's, with its constants and its own methods", () => {
  const flags = ['--method', 'mine', '--method', 'gauss(s=n)', '--step', '0.01', '--repeat', '1', '--json'];
  const { status, json } = oscilla('compare', fileWith(`${PROBLEM}method: rk4\n`), ...flags);
  expect(status).toBe(0);
  expect(json.methods).toMatchObject([
    { method: 'mine', order: 2, measuredOrder: expect.closeTo(2, 1), equalStep: { steps: 200, evaluations: 200 } },
    { method: 'gauss(s=2)', order: 4, measuredOrder: expect.closeTo(4, 1) },
  ]);
  expect(json.verdict).toMatch(/mine wins/);
});

test('compare prints one table for export', () => {
  const { stdout } = oscilla(
    'compare',
    fileWith(`${PROBLEM}compare: tfc\n`),
    '--csv',
    '--table',
    'runs',
    '--tolerance',
    '1e-6',
  );
  expect(stdout).toMatch(/^method,step,error,evaluations,iterations,seconds\n("tfc\(k=3, r=3\)"(,[-\d.e]+){5}\n){3,}$/);
});

test.each([
  [['analyze', 'verlett'], /Did you mean verlet/],
  [['analyze', 'verlet', '--at', '4'], /two numbers/],
  [['compare', 'FILE', '--method', 'filon-linear'], /time alone/],
])('%j is wrong usage', (args, message) => {
  const { status, stderr } = oscilla(...args.map((word) => (word === 'FILE' ? fileWith(PROBLEM) : word)));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
