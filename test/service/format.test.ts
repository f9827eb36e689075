import { describe, expect, it } from 'vitest';
import { format, Source } from '../../src/service/service';
import { filesIn } from './helpers';

const formatted = (text: string) => format(new Source(text));

describe('the formatter', () => {
  it.each([
    ["  q''+omega ^ 2  q=- sin( q )", "q'' + omega^2 q = -sin(q)"],
    ['M=[ [1,-2] ,[3,4] ] ;', 'M = [[1, -2], [3, 4]];'],
    ['time :0..10', 'time: 0 .. 10'],
    ['a=2 in 0..5', 'a = 2 in 0 .. 5'],
    ['compare:tfc( k = 3,r=3 ),gauss', 'compare: tfc(k=3, r=3), gauss'],
    ['a=if(t<1 and not(t>=0),1,-1)', 'a = if(t < 1 and not (t >= 0), 1, -1)'],
    ['x[i]=u[i-1]+2^(i-1) for i in 1..N-1 if i+1!=3', 'x[i] = u[i-1] + 2^(i-1) for i in 1..N-1 if i + 1 != 3'],
    ['plot:x+1 against -y', 'plot: x + 1 against -y'],
    ['sweep:a in 1..2 by 0.5', 'sweep: a in 1 .. 2 by 0.5'],
    ['stop:x=-1  rising', 'stop: x = -1 rising'],
    ['\n\na=1#one  \n\n\n\n   # two\nb\u00a0=\t2\n\n', 'a = 1 #one\n\n# two\nb = 2'],
    ['a=1\r\nb=2', 'a = 1\r\nb = 2\r'],
    ['a=1   # one\n      # more\nbb=2  # two', 'a = 1   # one\n        # more\nbb = 2  # two'],
    [
      'x[i]=i+1   for i in 1..2\ny[i]=i     for i in 1..2',
      'x[i] = i + 1   for i in 1..2\ny[i] = i       for i in 1..2',
    ],
    ['k    =1\nomega=2\n\nc    = 3', 'k     = 1\nomega = 2\n\nc = 3'],
    ['M=[ 1  -2\n   10   3]', 'M = [ 1  -2\n     10   3]'],
    ['M=[\n    1 2\n    3 4\n]', 'M = [\n    1 2\n    3 4\n]'],
    ['U=(a+\n   # why\n   b)', 'U = (a +\n     # why\n     b)'],
  ])('turns %j into %j', (text, expected) => {
    expect(formatted(text)).toBe(`${expected}\n`);
  });

  it.each([
    "x' = x(t) + x (t) + 2x + 2 x",
    'v = [1 -2] + [1 - 2] + [1-2] + [a (b)] + [a(b)] + v [1] + v[1]',
    'a = 2. ^v',
    'a = 5% of it',
    'title: A  title=with,signs',
    'method: tfc(nodes=gauss-lobatto)',
    'a=( 1+  2',
    'θ″ + π² θ = −√2',
    'a = 2\\ b\\\tc',
    't = 0:0.1:5',
    'where k=2)  + 1',
    'import a) b',
    'f = @(t,y) -y',
    'a = 1 if t < 1 else -1',
  ])('leaves %j alone', (text) => {
    expect(formatted(text)).toBe(`${text}\n`);
  });

  it('leaves the examples alone', () => {
    for (const text of filesIn('examples')) expect(formatted(text)).toBe(text);
  });
});
