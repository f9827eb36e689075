import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../src/language/edits';
import { findOccurrences, firstEquation, outline, rename, Source } from '../../src/service/service';
import { at } from './helpers';

describe('occurrences', () => {
  /** The definition is marked «so», and every other occurrence ‹so›. */
  it.each([
    "«w» = 2\nq'' + ‹|w›^2 q = sin(‹w›t)\ntime: 2 pi/‹w›",
    "M = 2\n«q»'' + M‹|q› = 0\n‹q›(0) = 1\nexact: ‹q› = 0",
    'i = 1\nx[‹i›] = ‹i|›^2 for «i» in 1..3\ny[i] = i for i in 1..2',
    '«|a» = 1\nf(a) = a\nb = f(‹a›)',
    '«|k» = 1\nmethod: tfc(k=‹k›)',
    '«k» = 1\nb = (2 + ‹|k›\nc = oops ‹k›\nx[k] = (k for k in 1..2',
    "«|x»' = 1\nplot: ‹x› against 2 ‹x›\nstop: ‹x› = 1\nsection: ‹x› = 0 rising",
    "«|a» = 1\nx' = ‹a›\nsweep: ‹a› in 1 .. 2 by 0.5\nplot: max(‹a› x)",
  ])('are those marked in %j', (marked) => {
    const [source, offset] = at(marked.replace(/[«»‹›]/g, ''));
    const { all, definition } = findOccurrences(source, offset)!;
    const edits = all.map((range) => {
      const [open, close] = range.start === definition.start ? '«»' : '‹›';
      return { range, text: open + source.slice(range) + close };
    });
    expect(applyEdits(source.text, edits)).toBe(marked.replace('|', ''));
  });
});

describe('rename', () => {
  const renamed = (marked: string, name: string) => {
    const [source, offset] = at(marked);
    const result = rename(source, offset, name);
    return 'edits' in result ? applyEdits(source.text, result.edits) : result.refusal;
  };

  it.each([
    ["|w = 2 # w\nq'' + w^2 q = 0", 'omega', "omega = 2 # w\nq'' + omega^2 q = 0"],
    ["|M = 2\nq'' + Mq = 0", 'K', "K = 2\nq'' + Kq = 0"],
    ["|M = 2\nq'' + Mq = 0", 'stiff', "stiff = 2\nq'' + stiff q = 0"],
    ["m = 2\nmx'' = -2x\n|x(0) = 1", 'pos', "m = 2\nm pos'' = -2 pos\npos(0) = 1"],
    ['|a = 1\nb = aa', 'long', 'long = 1\nb = long long'],
    ['|a = 1\nb = 2\nv = [ab 0]', 'long', 'long = 1\nb = 2\nv = [long*b 0]'],
    ['|a = 1\nb = 2a+1', 'd', 'd = 1\nb = 2 d+1'],
    ['|a = 1\nb = 2\ncb = 3\nz = ab', 'c', 'c = 1\nb = 2\ncb = 3\nz = c b'],
    ["f(|q, q') = q + q'\nq = 1", 'u', "f(u, u') = u + u'\nq = 1"],
    ['x[i] = i for |i in 1..2\ny[i] = i for i in 1..2', 'j', 'x[j] = j for j in 1..2\ny[i] = i for i in 1..2'],
    ['|µ = 1\nb = μ', '__proto__', '__proto__ = 1\nb = __proto__'],
    ["q' = 1\ninvariant: |L = q\nplot: L", 'H', "q' = 1\ninvariant: H = q\nplot: H"],
    ['|k = 2\nmethod: tfc(k=k)', 'n', 'n = 2\nmethod: tfc(k=n)'],
  ])('turns %j, with %s, into %j', (marked, name, expected) => {
    expect(renamed(marked, name)).toBe(expected);
  });

  it.each([
    ['|a = 1\nb = 2', 'b', 'already a name'],
    ['|a = 1\nx[i] = a i for i in 1..2', 'i', 'something else'],
    ['|a = 1\nb = a + pi', 'pi', 'something else'],
    ['|a = 1\nb = sin(2)', 'sin', 'something else'],
    ['|a = 1\nb = 2\nc = 3\nz = bc', 'bc', 'something else'],
    ['|a = 1\nmethod: tfc(nodes=lobatto)', 'lobatto', 'something else'],
    ["U(|q) = q^2\nx = 1\nq'' = -grad(U)", 'x', 'already a name'],
    ['|a = 1', 't', 'something else'],
    ['|a = 1', 'for', 'reserved'],
    ['|a = 1', 'b c', 'letters'],
    ['|a = 1', '', 'letters'],
    ['|a = 1\nb = (a', 'c', 'line 2'],
    ['a = |sin(1)', 'c', 'this file defines'],
  ])('refuses in %j the name %j', (marked, name, reason) => {
    expect(renamed(marked, name)).toContain(reason);
  });
});

describe('the outline', () => {
  it('has each statement that can be read', () => {
    const text = "title:\na = 2\nb = 2 a\nf(x) = x\nc = (\nq'' + a q = 0\nq'(0) = 1\ntime: 0 .. 1";
    expect(outline(new Source(text)).map(({ kind, name, detail }) => [kind, name, detail])).toEqual([
      ['setting', 'title', ''],
      ['parameter', 'a', '2'],
      ['definition', 'b', '2 a'],
      ['function', 'f(x)', 'x'],
      ['equation', "q'' + a q", '0'],
      ['initial', "q'(0)", '1'],
      ['setting', 'time', '0 .. 1'],
    ]);
  });

  it.each(["q'(0) = 1\nE = q'^2\n|q'' = 1\nx' = 1", "a = (q'\n|q'' + = 1\nx' = 1"])(
    'finds the first equation of %j',
    (marked) => {
      const [source, offset] = at(marked);
      expect(firstEquation(source)?.start).toBe(offset);
    },
  );
});
