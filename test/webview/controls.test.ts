import { expect, test } from 'vitest';
import { differences, readingAt } from '../../webview/charts/readout';
import { keptWithin, partOf } from '../../webview/charts/zoom';
import { trackOf } from '../../webview/controls/track';

test.each([
  [{ scale: 'linear', min: 0, max: 0.06 }, 0.03],
  [{ scale: 'linear', min: -1, max: 1 }, 0],
  [{ scale: 'linear', min: 0, max: 3.2e-19 }, 1.6e-19],
  [{ scale: 'whole', min: 1, max: 6 }, 3],
  [{ scale: 'logarithmic', min: 0.001, max: 0.4 }, 0.02],
])('the track %o has round values from end to end, among them %d', (slider, value) => {
  const track = trackOf(slider);
  const values = Array.from({ length: track.positions + 1 }, (_, position) => track.valueAt(position));
  expect([values[0], values.at(-1), values[Math.round(track.positionOf(value))]]).toEqual([
    slider.min,
    slider.max,
    value,
  ]);
  expect(values.map((one) => Number(one.toPrecision(3)))).toEqual(values);
});

test('a zoom stays within the time, and ends when it takes in all of it', () => {
  const bounds = { min: 0, max: 10 };
  expect(keptWithin(partOf(bounds, 0.5, 0.2), bounds)).toEqual({ min: 2, max: 5 });
  expect(keptWithin(partOf({ min: 6, max: 10 }, 0.5, 1.5), bounds)).toEqual({ min: 6, max: 10 });
  expect(keptWithin(partOf({ min: 2, max: 8 }, -1, 2), bounds)).toBeUndefined();
});

test('a zoom stops before the ends of an axis become one number', () => {
  expect(partOf({ min: 1e6, max: 1e6 + 1 }, 0, 1e-12)).toEqual({ min: 1e6, max: 1e6 + 1 });
});

test('the read-out gives the nearest value of a line, and the range of a band', () => {
  const [x, y] = [
    { title: 't', min: 0, max: 2 },
    { title: 'q', min: -5, max: 5 },
  ];
  const marks = [
    { kind: 'line', name: 'a', colour: 'series-1', x: [0, 1, 2], y: [4, 3, 2] },
    { kind: 'band', name: 'b', colour: 'series-2', x: [0, 1, 2], bottom: [0, -1, 0], top: [0, 2, 0] },
    { kind: 'line', x: [1], y: [0], isFaint: true },
  ];
  const layout = { area: { width: 100, height: 100 } };
  expect(readingAt({ x, y, marks }, layout, 1.2, 0).describe()).toEqual(['t = 1', 'a = 3', 'b from −1 to 2']);
});

test('the cursor snaps to a peak near it, and two cursors differ by the digits that both have', () => {
  const axis = (title) => ({ title, min: 0, max: 10, pixelOf: (value) => 10 * value });
  const snaps = [1.23456, 7.51775].map((x) => ({ x, y: 5, errors: [1e-4, 1e-4], describe: () => ['peak'] }));
  const drawing = {
    x: axis('t'),
    y: axis('q'),
    marks: [{ kind: 'line', name: 'q', x: [0, 4], y: [0, 1] }],
    snaps,
    link: {},
  };
  const layout = { ...drawing, area: { width: 100, height: 100 } };
  const [first, second, free] = [1.5, 7.1, 4].map((x) => readingAt(drawing, layout, x, 0));
  expect([first.x, second.x, free.x]).toEqual([1.23456, 7.51775, 4]);
  expect(differences(drawing, first, second)).toEqual(['Δt = 6.283', 'Δq = 0', '1/Δt = 0.1592']);
});
