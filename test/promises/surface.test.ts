import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { bundle } from '../../scripts/bundle';
import { libraryTypes } from '../../scripts/library-types';
import { scratchFolder } from '../scratch';
import { surfaceOf } from './surface';
import released from './surface.json';

const folder = scratchFolder();
let today;

beforeAll(async () => {
  await Promise.all(['cli', 'library'].map((name) => bundle(name, folder)));
  writeFileSync(path.join(folder, 'library.d.ts'), libraryTypes());
  today = surfaceOf(path.resolve('package.json'), folder, folder);
}, 200_000);

test.each(Object.entries(released))('nothing is lost of the first release: %s', (kind, items) => {
  expect(items.length).toBeGreaterThan(0);
  expect(items.filter((item) => !today[kind].includes(item))).toEqual([]);
});
