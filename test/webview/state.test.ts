import { expect, test } from 'vitest';
import { isStale, withMessage } from '../../webview/state';

const picture = (runNumber) => ({ type: 'picture', runNumber, picture: {} });
const status = (runNumber, kind, progress) => ({ type: 'status', runNumber, status: { kind, progress } });
const after = (...messages) => messages.reduce(withMessage, {});

test('a message from an older run is dropped', () => {
  expect(after(picture(2), picture(1)).picture.runNumber).toBe(2);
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
