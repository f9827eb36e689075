import { expect, test } from 'vitest';
import { cardsOf } from '../webview/cards';
import { shown } from '../worker/previewing';

const planeOf = (text, viewSettings = {}) =>
  shown(text, { viewSettings: { tab: 'phase', ...viewSettings } }).phase.planes.at(-1);
const pointsOf = ({ x, y }) => [...x].flatMap((across, at) => (Number.isNaN(across) ? [] : [[across, y[at]]]));
const worst = (path, miss) =>
  Math.max(...pointsOf(path).map((point) => Math.abs(miss(...point))), pointsOf(path).length > 1 ? 0 : NaN);
const BOX = { x: { min: -4, max: 4 }, y: { min: -3, max: 3 } };
const PENDULUM = "q'' + sin(q) = 0\nq(0) = 1\nq'(0) = 0\ntime: 10";

test('the pendulum has a centre between saddles, and its separatrix is the level of their energy', () => {
  const { flow } = planeOf(PENDULUM, { boxes: { "q q'": BOX } });
  const near = (...values) => values.map((value) => expect.closeTo(value, 10));
  expect(flow.equilibria).toMatchObject([
    { x: expect.closeTo(-Math.PI, 10), type: 'saddle', eigenvalues: [near(1, 0), near(-1, 0)] },
    { x: 0, y: 0, type: 'centre', eigenvalues: [near(0, 1), near(0, -1)] },
    { x: expect.closeTo(Math.PI, 10), type: 'saddle' },
  ]);
  expect(worst(flow.separatrices, (q, v) => (v * v) / 2 - Math.cos(q) - 1)).toBeLessThan(1e-4);
  expect(Math.max(...pointsOf(flow.separatrices).map(([, v]) => v))).toBeCloseTo(2, 3);
  const { x, y, dx, dy } = flow.arrows;
  expect([dx[7], dy[7]]).toEqual([y[7], expect.closeTo(-Math.sin(x[7]), 12)]);
});

test.each([
  ['-x', '-2 y', 'stable node'],
  ['x', '2 y + x', 'unstable node'],
  ['-x + y', '-x - y', 'stable spiral'],
  ['x/1000 + y', '-x', 'unstable spiral'],
  ['y', '-x - 2 y', 'stable node'],
  ['-y - x^3', 'x', 'linear centre'],
  ['x^2', '-y', 'degenerate'],
  ['1 - cos(x)', '-y', 'degenerate'],
  ['-x/1e7', '-y', 'stable node'],
  ['-x^3', '-y^3', 'degenerate'],
])("x' = %s, y' = %s is a %s", (f, g, type) => {
  const { flow } = planeOf(`x' = ${f}\ny' = ${g}\nx(0) = -1\ny(0) = 1\ntime: 1`, {
    boxes: { 'x y': { x: { min: -1.3, max: 2 }, y: { min: -1.1, max: 2 } } },
  });
  expect(flow.equilibria).toMatchObject([{ type, x: expect.closeTo(0, 8), y: expect.closeTo(0, 8) }]);
});

test('nullclines lie where a rate is zero, and not at its poles', () => {
  const { flow } = planeOf("x' = y - x^2\ny' = (x^2 + y^2 - 4)/(x - 0.77)\nx(0) = 2\ny(0) = 0\ntime: 0.1", {
    boxes: { 'x y': BOX },
  });
  expect(worst(flow.nullclines[0], (x, y) => y - x * x)).toBeLessThan(1e-6);
  expect(worst(flow.nullclines[1], (x, y) => Math.hypot(x, y) - 2)).toBeLessThan(1e-6);
});

test('a slice of the Lorenz system shows the equilibria of the whole, and a driven system has none', () => {
  const lorenz = "x' = 10 (y - x)\ny' = x (28 - z) - y\nz' = x y - 8 z/3\nx(0) = y(0) = z(0) = 1\ntime: 25";
  const { flow } = planeOf(lorenz, { phasePair: ['x', 'z'] });
  expect(flow.held).toEqual([['y', 1]]);
  expect(flow.equilibria.map(({ x, y, type }) => [x, y, type])).toEqual([
    [expect.closeTo(-Math.sqrt(72), 9), expect.closeTo(27, 9), 'saddle-focus'],
    [0, 0, 'saddle'],
    [expect.closeTo(Math.sqrt(72), 9), expect.closeTo(27, 9), 'saddle-focus'],
  ]);
  expect(planeOf("q'' + q = sin(2 t)\nq(0) = 1\nq'(0) = 0\ntime: 9").flow).toMatchObject({
    equilibria: [],
    held: [['t', 0]],
  });
});

test('an added orbit starts at its point and keeps its own energy', () => {
  const [orbit] = planeOf(PENDULUM, { seeds: { "q q'": [[2, 0.5]] } }).added;
  expect(pointsOf(orbit)[0]).toEqual([2, 0.5]);
  expect(worst(orbit, (q, v) => (v * v) / 2 - Math.cos(q) - 0.125 + Math.cos(2))).toBeLessThan(1e-4);
});

test('a scalar equation has a slope field, and a solution through any point, both ways', () => {
  const { heading, flow, added } = planeOf("y' = t - y\ny(0) = 1\ntime: 3", { seeds: { 't y': [[2, 1.1]] } });
  expect([heading, flow.arrows.dx[9], flow.arrows.dy[9]]).toEqual([
    'Slope field',
    1,
    flow.arrows.x[9] - flow.arrows.y[9],
  ]);
  expect(worst(added[0], (t, y) => y - (t - 1 + 0.1 * Math.exp(2 - t)))).toBeLessThan(1e-4);
  expect([added[0].x[0], added[0].x.at(-2)]).toEqual([expect.closeTo(0, 1), expect.closeTo(3, 1)]);
});

test('an orbit added in a section has the energy of the first, unless that does not reach there', () => {
  const text =
    "x'' + x = 0\ny'' + 2 y = 0\nx(0) = 0\ny(0) = 0.1\nx'(0) = 1\ny'(0) = 0\ntime: 100\nsection: x = 0 rising";
  const { added } = shown(text, {
    viewSettings: {
      seeds: {
        "section y y'": [
          [0.3, 0.2],
          [3, 0],
        ],
      },
    },
  }).section;
  expect(added.map(({ x }) => x.length)).toEqual([expect.toSatisfy((count) => count >= 14), 0]);
  expect(worst(added[0], (y, v) => 2 * y * y + v * v - 0.22)).toBeLessThan(1e-8);
});

test('an orbit added in a stroboscopic section starts at the phase of the drive', () => {
  const text = "x'' = -sin(t)\nx(0) = 0\nx'(0) = 1\ntime: 20\nsection: sin(t - 1) = 0 rising";
  const { added } = shown(text, { viewSettings: { seeds: { "section x x'": [[0, 2]] } } }).section;
  // The velocity is cos(t) and a constant, so it returns with the phase.
  expect(worst(added[0], (_, v) => v - 2)).toBeLessThan(1e-8);
});

test('a curve in space is projected for the turn of its figure, and Play has a point on it', () => {
  const text = "z' = 1\nz(0) = 0\ntime: 6\nplot: z against cos(t), sin(t)\nfigure: phase, turn 0 0";
  const [{ drawing }] = cardsOf(text, {}, { moment: 0.5 });
  const line = drawing.marks.find(({ hasArrows }) => hasArrows);
  // From the front, the height rises throughout and the width is the cosine.
  expect(line.y.every((height, at) => at === 0 || height > line.y[at - 1])).toBe(true);
  const point = drawing.marks.at(-1);
  expect(point.x[0] / line.x[0]).toBeCloseTo(Math.cos(3), 2);
});

const flowOf = (text, box = BOX) => planeOf(text, { boxes: { "q q'": box } }).flow;

test('many equilibria are all found, and too many are said to be left out', () => {
  const wide = (max) => ({ ...BOX, x: { min: -1, max } });
  const { equilibria, hasMoreEquilibria } = flowOf(PENDULUM, wide(70));
  expect(equilibria.map(({ x }) => Math.round(x / Math.PI))).toEqual([...Array(23).keys()]);
  expect(hasMoreEquilibria).toBe(false);
  expect(flowOf(PENDULUM, wide(220))).toMatchObject({ equilibria: [], hasMoreEquilibria: true });
});

test.each([
  ["0.2 sign(q')", 'non-smooth equilibrium'],
  ['max(q, 0)', 'non-smooth equilibrium'],
  ["q'/5 + q' abs(q')", 'stable spiral'],
  ["q'/5 + max(q - 1, 0)", 'stable spiral'],
])('a spring with the force %s rests at a %s', (force, type) => {
  const { equilibria } = flowOf(`q'' + q + ${force} = 0\nq(0) = 2.1\nq'(0) = 0\ntime: 10`);
  expect(equilibria.map((one) => one.type)).toEqual([type]);
});
