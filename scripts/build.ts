import { writeFileSync } from 'node:fs';
import { buildAll } from './bundle';
import { libraryTypes } from './library-types';
import { runScript } from './system';

runScript(async () => {
  await buildAll();
  writeFileSync('dist/library.d.ts', libraryTypes());
});
