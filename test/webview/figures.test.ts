import { readFileSync } from 'node:fs';
import { crc32, inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { PAPER, svgOf } from '../../webview/charts/paper';
import { pngAddress } from '../../webview/charts/png';
import { styled } from '../../webview/charts/styled';
import { formatEstimate, typesetNames } from '../../webview/format';
import { shown, spring } from '../worker/previewing';
import { cardsOf } from './cards';

test.each([
  ["theta'", 'θ′'],
  ['omega1, omega_2, Omega', 'ω₁, ω₂, Ω'],
  ['abs(psi)^2', 'abs(ψ)²'],
  ["thetas, beta_max, the file's", "thetas, beta_max, the file's"],
])('%s is printed as %s', (name, expected) => expect(typesetNames(name)).toBe(expected));

test('an estimate has the digits that its error leaves', () => {
  const texts = [4e-4, 6e-4, 0.3, 30].map((error) => formatEstimate({ value: Math.PI, error }));
  expect(texts).toEqual(['3.142', '3.14', '3', '0']);
});

test('a logarithmic axis makes a decay straight, and a label of the reader stays as it is', () => {
  const [{ drawing }] = cardsOf("theta' = -theta\ntheta(0) = 1\ntime: 10");
  expect(styled(drawing, {}).y.title).toBe('θ');
  const { y, marks } = styled(drawing, { y: { scale: 'log', label: 'beta', limits: [1e-5, 10] } });
  expect(y).toMatchObject({ title: 'beta', isLogarithmic: true, min: expect.closeTo(-5), max: 1 });
  expect(marks[0].top[500]).toBeCloseTo(-marks[0].x[500] / Math.LN10, 2);
});

test('a pinned run is in the legend, with the values that set it apart', () => {
  const old = shown(spring().replace('w = 2', 'w = 3'));
  const [{ drawing }] = cardsOf(spring(), {}, { pin: old.summary, pinned: { whole: old.whole } });
  expect(drawing.legend).toMatchObject([{ label: 'pinned: w = 3', isFaint: true }]);
});

test('two curves differ by their markers too', async () => {
  const [{ drawing }] = cardsOf(spring("time: 3\nplot: q, q'"));
  const svg = await svgOf(drawing, {});
  const cornersOf = (colour) =>
    new RegExp(`<path fill="rgb\\(${colour}\\)" d="([^"Z]*)Z"`).exec(svg)[1].split('L').length;
  expect(['0,114,178', '230,159,0'].map(cornersOf)).toEqual([16, 4]);
});

test('paper has every colour of the style sheet', () => {
  const names = [...readFileSync('webview/styles/colours.css', 'utf8').matchAll(/^ {2}--([\w-]+):/gm)].map(
    ([, name]) => name,
  );
  for (const name of names.filter((one) => !['edge', 'plot-font'].includes(one)))
    expect(PAPER.channels(name)).toHaveLength(4);
});

test('a colour map is embedded as a valid PNG', async () => {
  const bytes = Uint8ClampedArray.from({ length: 16 }, (_, at) => 10 * at);
  const file = Buffer.from((await pngAddress({ columns: 2, bytes })).split(',')[1], 'base64');
  const end = 41 + file.readUInt32BE(33);
  expect([...inflateSync(file.subarray(41, end))]).toEqual([0, ...bytes.slice(0, 8), 0, ...bytes.slice(8)]);
  expect(file.readUInt32BE(end)).toBe(crc32(file.subarray(37, end)));
});

test("the outline of Euler's stability region is the circle |1 + z| = 1", () => {
  const text = "y' = -y\ny(0) = 1\ntime: 10\nmethod: euler\nstep: 1";
  const { x, y } = cardsOf(text, { tab: 'stability' })[0].drawing.marks.find(({ kind }) => kind === 'line');
  const radii = x.map((real, at) => Math.hypot(1 + real, y[at])).filter(Number.isFinite);
  expect(radii.length).toBeGreaterThan(100);
  for (const radius of radii) expect(radius).toBeCloseTo(1, 3);
});
