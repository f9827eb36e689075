import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandLine } from './oscilla';

const { oscilla, fileWith } = commandLine();
const swing = (more = '') => fileWith(`theta'' + 4 theta = 0\ntheta(0) = 1\ntheta'(0) = 0\ntime: 0 .. 3\n${more}`);
const textsIn = (svg) => [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, text]) => text);

test('plot draws the solution where it lies, with the labels, limits and size of figure:', () => {
  const file = swing('figure: solution, x "<b>&time" 0 .. 2, y -2 .. 2, size 4 by 3 in');
  const output = file.replace(/osc$/, 'svg');
  expect(oscilla('plot', file, '--output', output)).toMatchObject({ status: 0, stdout: '', stderr: '' });
  const svg = readFileSync(output, 'utf8');
  expect(svg).toMatch(/^<svg [^>]*width="384" height="288"/);
  expect(textsIn(svg)).toEqual(expect.arrayContaining(['θ', '&#60;b&#62;&#38;time']));
  const [left, top, width, height] = /<rect x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)"/
    .exec(svg)
    .slice(1)
    .map(Number);
  const points = [
    ...svg
      .match(/<path[^>]*stroke="rgb\(0,114,178\)"[^>]*>/g)
      .join()
      .matchAll(/L ([\d.]+) ([\d.]+)/g),
  ];
  expect(points.length).toBeGreaterThan(500);
  for (const [, x, y] of points)
    expect(2 - (4 * (y - top)) / height).toBeCloseTo(Math.cos((4 * (x - left)) / width), 1);
});

test.each([
  ['phase', ['θ′', 'centre', 'equilibrium']],
  ['spectrum', ['angular frequency (rad/s)']],
  ['energy', ['t']],
  ['stability', ['rk4', 'stable']],
  ['compare', ['rk4', 'evaluations', 'floor of the reference']],
])('--view %s', (view, words) => {
  const { status, stdout } = oscilla('plot', swing(), '--view', view, '--method', 'rk4');
  expect([status, stdout.includes('<image')]).toEqual([0, false]);
  expect(textsIn(stdout)).toEqual(expect.arrayContaining(words));
});

test('a sweep is the first picture of its file', () => {
  const file = fileWith("w = 1\nq'' + w^2 q = 0\nq(0) = 1\nq'(0) = 0\ntime: 9\nsweep: w in 1 .. 3 by 1\nplot: max(q')");
  expect(oscilla('plot', file).stdout).toContain("<desc>Against w: max(q') from 1 to 3.");
});

test('what cannot be drawn is said', () => {
  expect(oscilla('plot', swing(), '--view', 'section')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('no figure'),
  });
  expect(oscilla('plot', swing(), '--view', 'nothing').status).toBe(2);
  expect(oscilla('plot', swing(), '--output', 'a.png').status).toBe(2);
  expect(oscilla('plot', fileWith("x' = y"))).toMatchObject({ status: 1, stdout: '' });
});

test('the single numbers of plot: are printed without a sweep', () => {
  const file = swing('plot: mean(theta), rms(theta), min(theta), theta');
  const { results, resultErrors } = oscilla('run', file, '--json').json;
  const truths = {
    'mean(theta)': Math.sin(6) / 6,
    'rms(theta)': Math.sqrt(1 / 2 + Math.sin(12) / 24),
    'min(theta)': -1,
  };
  for (const [name, truth] of Object.entries(truths)) {
    expect(Math.abs(results[name] - truth)).toBeLessThanOrEqual(resultErrors[name]);
    expect(resultErrors[name]).toBeLessThan(1e-8);
  }
  expect(oscilla('run', file).stdout).toMatch(/^mean\(theta\) +-0\.04656924/m);
  const coarse = oscilla('run', file, '--json', '--method', 'verlet', '--steps', '30').json;
  expect(Math.abs(coarse.results['mean(theta)'] - truths['mean(theta)'])).toBeLessThan(
    coarse.resultErrors['mean(theta)'],
  );
});

test('--at gives chosen times in their order, and --quantities adds what plot: draws', () => {
  const file = swing('plot: theta^2');
  const [head, ...rows] = oscilla('run', file, '--csv', '--at', '2.5,0,1', '--quantities').stdout.trim().split('\n');
  expect(head).toBe("t,theta,theta',theta^2");
  expect(rows.map((row) => row.split(',').map(Number))).toEqual(
    [2.5, 0, 1].map((t) =>
      [t, Math.cos(2 * t), -2 * Math.sin(2 * t), Math.cos(2 * t) ** 2].map((value) => expect.closeTo(value, 10)),
    ),
  );
  expect(oscilla('run', file, '--csv').stdout).toMatch(/^t,theta,theta'\n/);
  expect(oscilla('run', file, '--json', '--at', '3').json.at).toMatchObject([
    { t: 3, theta: expect.closeTo(Math.cos(6), 10) },
  ]);
  for (const times of ['4', '1,,2', 'x']) expect(oscilla('run', file, '--at', times).status).toBe(2);
});
