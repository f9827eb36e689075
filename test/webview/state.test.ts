import { expect, test } from 'vitest';
import { changeFrom, FIRST_STATE, isStale } from '../../webview/state';

const picture = (runNumber) => ({ type: 'outline', runNumber, outline: {} });
const status = (runNumber, kind, progress) => ({ type: 'status', runNumber, status: { kind, progress } });
const after = (...messages) =>
  messages.reduce((state, message) => ({ ...state, ...changeFrom(state, message) }), FIRST_STATE);

test('a message from an older run is dropped', () => {
  expect(after(picture(2), picture(1)).outline.runNumber).toBe(2);
});

test.each([
  ['the file has errors', status(2, 'refused'), true],
  ['a newer run was cancelled', status(2, 'cancelled'), true],
  ['a newer run is taking long', status(2, 'running', { fraction: 0.1 }), true],
  ['a newer run has just begun', status(2, 'running'), false],
  ['its own error estimate is taking long', status(1, 'running', { fraction: 0.1 }), false],
  ['its own error estimate was cancelled', status(1, 'cancelled'), false],
])('whether a picture is stale when %s', (_case, message, stale) => {
  expect(isStale(after(picture(1), message))).toBe(stale);
});

test('a pinned run is kept apart from the one on show, until the pin is taken out', () => {
  const messages = [
    { type: 'whole', runNumber: 5 },
    { type: 'whole', runNumber: 0, isPinned: true },
  ];
  expect(after(...messages)).toMatchObject({ whole: { runNumber: 5 }, pinned: { whole: { runNumber: 0 } } });
  expect(after(...messages, { type: 'pin', runNumber: 0 }).pinned).toEqual({});
});

test("a slider goes back when the file's number changes, and only then", () => {
  const moves = ['a', 'b', 'gone'].map((name) => ({ name, written: 1, value: 3 }));
  const sliders = [
    { name: 'a', written: 1 },
    { name: 'b', written: 2 },
  ];
  const state = after({ type: 'restore', moves }, { type: 'summary', runNumber: 1, summary: { sliders } });
  expect(state.moves).toEqual([moves[0]]);
});
