import { expect, test } from 'vitest';
import { formatCount, formatEditable, formatNumber, formatSeconds } from '../../webview/format';

test.each([
  [0, '0'],
  [0.05, '0.05'],
  [-12.345, '−12.3'],
  [0.1 + 0.2, '0.3'],
  [3.14159e-9, '3.14×10⁻⁹'],
  [9.9999e-11, '10⁻¹⁰'],
  [-2.5e20, '−2.5×10²⁰'],
  [null, 'not finite'],
])('%s is printed as %s', (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

test('counts and times carry their units', () => {
  expect([formatCount(1, 'step'), formatCount(12500, 'step')]).toEqual(['1 step', '12,500 steps']);
  expect([formatSeconds(0.00423), formatSeconds(12.34)]).toEqual(['4.2 ms', '12.3 s']);
});

test.each([
  [50, '50'],
  [10000, '10000'],
  [1e6, '1e6'],
  [-2.5e5, '-2.5e5'],
  [0.00001, '1e-5'],
  [0.001, '0.001'],
  [123456, '123456'],
  [0.1 + 0.2, '0.3'],
])('the box of a slider shows %d as %s', (value, text) => expect(formatEditable(value, 15)).toBe(text));
