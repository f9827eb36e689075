import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/cli/library';
import { compile } from '../../src/compile/compile';
import { readDelimited } from '../../src/language/data/delimited';
import { readMatrixMarket } from '../../src/language/data/matrix-market';
import { decodeData, readDataFiles } from '../../src/worker/data-files';
import { scratchFolder } from '../scratch';
import { call, expectClose, range, systemOf, valueOf } from './helpers';

test.each([
  '0,1.5\n2,-1250.25\n',
  'Ground motion, 1940\r\n\r\n"time, s",a\r\n"0","1.5"\r\n,\r\n2,"-1,250.25",\r\n',
  'sep=;\nZeit;Größe\n0;1,5\n2;-1.250,25',
  '# s  m\n  0.0   1.5D0  # first\n\n  2.0  −1250.25\nEnd of record',
  't\ta\r0\t1,5\r2\t-1 250,25\r',
  '0 1,5\n2 -1250,25',
  '0\t1.5\n2\t-1 250.25',
  ',t,a\n0,0,1.5\n1,2,-1250.25',
  't,a,note\n0,1.5,checked\n2,-1250.25',
  '0 | 1.5\n2 | -1250.25',
])('%j is read', (text) => {
  expect(readDelimited(text)).toEqual({ rows: 2, columns: 2, values: Float64Array.of(0, 1.5, 2, -1250.25) });
});

test.each([
  ['0,5\n1,25', 1, /decimal comma/],
  ['1;1,250\n2;3,500', 1, /thousands/],
  ['0;0,5\n1;2.5', 2, /decimal comma, as the others/],
  ['t,a\n0.5,1\n1.5,\n2.5,3', 3, /1 number/],
  ['t,a\n0.5,NaN\n1.5,2', 2, /"NaN"/],
  ['t,a\n0.5,O.1\n1.5,2', 2, /"O.1"/],
  ['t,a\nabout 0.5,1\n1.5,2', 2, /"about 0.5"/],
  ['0.5,1\nbreak\n1.5,2', 2, /"break"/],
  ['t,a\n', 1, /no row/],
  ['0\t1 250\n1\t2 500', 1, /one number or several/],
])('%j is refused at its line', (text, line, message) => {
  expect(() => readDelimited(text)).toThrow(expect.objectContaining({ line, message: expect.stringMatching(message) }));
});

test.each([
  ['t\tf\n0\t1 250\n1\t2 500', [0, 1250, 1, 2500]],
  ['0\t1 25\n1\t2 50', [0, 1, 25, 1, 2, 50]],
])('a space among tabs parts thousands only where it can: %j', (text, values) => {
  expect([...readDelimited(text).values]).toEqual(values);
});

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'windows-1252', 'shift_jis'])('%s is decoded', (encoding) => {
  const bytes = iconv.encode('t;µ × a\n0;0,5\n1;2\n', encoding, { addBOM: encoding.startsWith('utf') });
  expect([...readDelimited(decodeData(bytes).replace(/^\ufeff/, '')).values]).toEqual([0, 0.5, 1, 2]);
});

describe('Matrix Market', () => {
  const loaded = (text) => {
    const system = systemOf('A = load("a")\nx\' = A x\nx(0) = 0', {
      files: new Map([['a', `%%MatrixMarket matrix ${text}`]]),
    });
    return [
      [1, 0],
      [0, 1],
    ].flatMap((column) => call(system.firstOrder, 0, column));
  };

  test.each([
    ['coordinate real general\n% note\n2 2 3\n1 2 5\n2 1 7\n2 1 1', [0, 8, 5, 0]],
    ['coordinate pattern symmetric\n2 2 2\n1 1\n2 1', [1, 1, 1, 0]],
    ['array real general\n2 2\n1\n2\n3\n4', [1, 2, 3, 4]],
    ['array real symmetric\n2 2\n1\n2\n3', [1, 2, 2, 3]],
    ['array real skew-symmetric\n2 2\n2', [0, 2, -2, 0]],
  ])('%j', (text, columns) => expectClose(loaded(text), columns));

  test.each([
    ['coordinate real general\n2 2 2\n1 1 1', 2],
    ['coordinate real general\n2 2 1\n0 1 1', 3],
    ['coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1', 4],
    ['coordinate complex general\n1 1 1\n1 1 1 0', 1],
  ])('%j is refused', (text, line) => {
    expect(() => readMatrixMarket(`%%MatrixMarket matrix ${text}`)).toThrow(expect.objectContaining({ line }));
  });

  test('a scattered matrix of 10,000 rows stays sparse, through sums and products', () => {
    const size = 10_000;
    const partner = (i) => (i * 7919) % size;
    const entries = range(size).map((i) => `${i + 1} ${partner(i) + 1} 2`);
    const files = new Map([
      ['k', [`%%MatrixMarket matrix coordinate real general\n${size} ${size} ${size}`, ...entries].join('\n')],
    ]);
    const system = systemOf(`K = load("k")\nu'' + (3 K + eye(${size})) u + K^T K u/4 = 0\nu(0) = 1\nu'(0) = 0`, {
      files,
    });
    expect(system.secondOrder.matrix.values.length).toBeLessThanOrEqual(2 * size);
    expectClose(
      call(system.secondOrder.acceleration, 0, range(size), range(size)),
      range(size).map((i) => -6 * partner(i) - 2 * i),
    );
  });
});

describe('interpolation', () => {
  const TABLE = 'T = [0 0; 1 2; 3 0]';

  test('interp is linear, and holds its end values', () => {
    expectClose(valueOf('interp([-1, 0.25, 2, 9], T)', TABLE), [0, 0.5, 1, 0]);
    expectClose(valueOf('interp(1, [2, 0], [[5, 1], [7, 3]])'), [6, 2]);
  });

  // The second derivative in the middle is -3.
  test('spline is the natural cubic', () => expectClose(valueOf('spline([0.5, 2], T)', TABLE), [1.1875, 1.75]));

  test.each(['auto', 'rk4'])('%s integrates it exactly, and its slope too', (method) => {
    const text = `${TABLE}\ny = interp(t, T)\nx' = y\nz' = spline(t, T)\nw' = y'^2\nx(0) = z(0) = w(0) = 0\ntime: 4`;
    const { end } = solve(text, method === 'auto' ? {} : { method, steps: 8 });
    expectClose([end.x, end.z], [3, 3 + 3 / 24 + 1], 1e-12);
    if (method === 'auto') expectClose([end.w], [4 + 2], 1e-12);
  });

  test('a spring from a table of the state has its period', () => {
    // Half a period at each of the frequencies 1 and 2.
    const { end } = solve("x'' = -interp(x, [-9, 0, 9], [-9, 0, 36])\nx(0) = 0\nx'(0) = 1\ntime: 3 pi/2");
    expectClose([end.x, end["x'"]], [0, 1], 1e-9);
  });

  test('times out of order are refused with their row', () => {
    expect(compile("x' = interp(t, [0, 2, 1], [1, 2, 3])\ntime: 1").diagnostics.at(-1).message).toContain('row 3');
  });
});

describe('what load may read', () => {
  const root = scratchFolder();
  const place = { folder: path.join(root, 'work', 'models') };
  mkdirSync(path.join(place.folder, 'sub dir'), { recursive: true });
  for (const name of ['secret', 'work/shared', 'work/models/sub dir/own', 'work/models/large'])
    writeFileSync(path.join(root, name), '1.5');
  truncateSync(path.join(place.folder, 'large'), 33 * 2 ** 20);
  symlinkSync(path.join(root, 'secret'), path.join(place.folder, 'link'));
  const read = (name, where = place) => readDataFiles(`a = load("${name}")`, where).get(name);

  test('its own folder, and its workspace', () => {
    expect([read('sub dir/own'), read('../shared', { ...place, workspace: path.join(root, 'work') })]).toEqual([
      '1.5',
      '1.5',
    ]);
  });

  test.each([
    ['../shared', /outside/],
    ['../../nothing', /outside/],
    ['link', /outside/],
    [path.join(place.folder, 'sub dir/own'), /starts from the folder/],
    ['C:\\data.csv', /starts from the folder/],
    ['sub dir', /not a plain file/],
    ['large', /32 MB/],
    ['missing', /no such file/],
  ])('not %s', (name, reason) => expect(read(name).refusal).toMatch(reason));

  test('nothing where there is a reason against it', () =>
    expect(read('sub dir/own', 'Not trusted.')).toEqual({ refusal: 'Not trusted.' }));

  test('the library reads only what it is given', () => {
    const text = 'x\' = load("package.json")\nx(0) = 0\ntime: 2';
    expect(solve(text).diagnostics).toMatchObject([{ code: 'unreadable-data', line: 1 }]);
    expect(solve(text, { files: { 'package.json': Buffer.from('1.5') } }).end.x).toBeCloseTo(3, 12);
  });
});
