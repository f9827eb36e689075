import { expect, test } from 'vitest';
import { previewJobs } from '../../src/worker/preview-job';
import { expectClose } from '../language/helpers';
import { source } from '../solve/helpers';

function reportsOf(job, input) {
  const reports = [];
  job(input, { report: (report) => reports.push(structuredClone(report)), throwIfCancelled() {} });
  return reports;
}

const preview = (text, moves = []) =>
  reportsOf(previewJobs.preview, { text: source(text), moves, viewSettings: { tab: 'overview' }, role: 'full' }).find(
    ({ solved }) => solved,
  );
const string = "y'' + k^2 y = 0 | y(0) = 0 | y'(0) = 1 | time: 1 | shoot: k in 3 .. 4 until y = 0";

test.each([
  ['shooting', string, 1 / Math.PI],
  ['orbit', "q'' + q' + q = cos(t) | q(0) = 5 | q'(0) = 0 | period: 2 pi", 1],
  ['control', "x'' = u | x(0) = 0 | x'(0) = 0 | period: 4 | control: u in -1 .. 1 | minimize: mean(-x)", 1],
])('another worker draws the %s that was found, from plain data', (tab, text, highest) => {
  const { updates, solved } = preview(text);
  expect(updates[0].outline.featured).toBe(tab);
  const answers = reportsOf(previewJobs.look, { ...solved, viewSettings: { tab: 'phase' }, role: 'full' });
  const [{ x }] = answers.find(({ type }) => type === 'phase').planes[0].curves;
  expectClose([Math.max(...x)], [highest], 1e-3);
  expect(
    reportsOf(previewJobs.look, { ...solved, viewSettings: { tab: 'problem' }, role: 'full' }).at(-1).passages,
  ).not.toEqual([]);
});

test('the slider of the step holds for every trial, and what is sought has none', () => {
  const { updates } = preview(`k = 3 | ${string} | method: verlet`, [{ name: 'step:', written: 0, value: 0.25 }]);
  const { findings, sliders } = updates[1].summary;
  // Verlet's frequency w has sin(h w/2) = h k/2.
  expectClose([findings.shot.value], [8 * Math.sin(Math.PI / 8)], 1e-12);
  expect(sliders.map(({ name }) => name)).toEqual(['y(0)', "y'(0)", 'step:']);
});
