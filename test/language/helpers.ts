import { expect } from 'vitest';
import { compile } from '../../src/compile/compile';
import type { System, VectorFunction } from '../../src/compile/system';
import { check } from '../../src/language/check/check';
import type { Fix } from '../../src/language/diagnostic';
import type { Overrides } from '../../src/language/settings';
import { parse } from '../../src/language/syntax/parse';
import { entryAt, type SparseMatrix } from '../../src/numerics/sparse';

/** Adds what a test is not about: an equation and a time. */
export function completed(text: string) {
  const equation = /['′″’”"]/.test(text) ? '' : "\nzz' = 0\nzz(0) = 0";
  return text + equation + (/^(time|period)\b/im.test(text) ? '' : '\ntime: 1');
}

const errorsIn = (diagnostics) => diagnostics.filter(({ severity }) => severity === 'error');

export function systemOf(text: string, overrides?: Overrides): System {
  const { system, diagnostics } = compile(completed(text), overrides);
  expect(errorsIn(diagnostics)).toEqual([]);
  return system!;
}

export function symbolOf(text: string, name: string) {
  const parsed = parse(completed(text));
  const { symbols, diagnostics } = check(parsed.tree);
  expect(errorsIn([...parsed.diagnostics, ...diagnostics])).toEqual([]);
  return symbols.find((symbol) => symbol.name === name)!;
}

/** The elements of a constant formula. */
export function valueOf(formula: string, definitions = '') {
  return symbolOf(`${definitions}\nresult = ${formula}`, 'result').value!;
}

export function call(f: VectorFunction, t: number, x: ArrayLike<number>, v: ArrayLike<number> = []) {
  const out = new Float64Array(f.outputs).fill(NaN);
  f.evaluate(t, Float64Array.from(x), Float64Array.from(v), out);
  return [...out];
}

/** The highest derivatives, at the initial values unless a state is given. */
export function highestOf(text: string, t = 0, y?: number[]) {
  const { firstOrder, initial, size } = systemOf(text);
  const rates = call(firstOrder, t, y ?? initial);
  return [...rates.slice(size), ...rates.slice(initial.length - size, size)];
}

export function watchedAt(system: System, t = 0, y: ArrayLike<number> = system.initial) {
  const state = Array.from(y);
  return call(system.watched.values, t, state.slice(0, system.size), state.slice(system.size));
}

export function dense(matrix: SparseMatrix) {
  const indices = range(matrix.size);
  return indices.map((row) => indices.map((column) => entryAt(matrix, row, column)));
}

export function range(count: number) {
  return Array.from({ length: count }, (_, index) => index);
}

export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-13) {
  expect(actual.length).toBe(expected.length);
  const scale = Array.from(expected).reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  const at = Array.from(expected).findIndex((value, index) => !(Math.abs(actual[index] - value) <= tolerance * scale));
  expect(at, `element ${at} is ${actual[at]}, not ${expected[at]}`).toBe(-1);
}

export function applied(text: string, { edits }: Fix) {
  const lastFirst = edits.toSorted((a, b) => b.range.start - a.range.start);
  return lastFirst.reduce((now, edit) => now.slice(0, edit.range.start) + edit.text + now.slice(edit.range.end), text);
}

/**
 * Expects a diagnostic exactly between « and », and no other error. Each of `fixed` is the line after one of its fixes.
 */
export function expectDiagnostic(marked: string, code: string, severity = 'error', fixed?: string[]) {
  const plain = marked.replace(/[«»]/g, '');
  const text = completed(plain);
  const { diagnostics, system } = compile(text);
  const shown = diagnostics.filter((found) => found.severity === 'error' || found.code === code);
  const mark = ({ start, end }) => `${plain.slice(0, start)}«${plain.slice(start, end)}»${plain.slice(end)}`;
  expect(shown.map((found) => [found.severity, found.code, mark(found.range)])).toEqual([[severity, code, marked]]);
  expect(system === undefined).toBe(severity === 'error');
  const line = marked.slice(0, marked.indexOf('«')).split('\n').length - 1;
  if (fixed) expect((shown[0].fixes ?? []).map((fix) => applied(text, fix).split('\n')[line])).toEqual(fixed);
  return shown[0];
}
