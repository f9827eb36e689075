import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

/** The files of a folder from which a chain of imports, of types too, leads into a cycle. */
function tangledIn(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const imports = new Map(
    files.map((name) => {
      const targets = readFileSync(path.join(folder, name), 'utf8').match(/(?<=from ')\.[^']+/g) ?? [];
      return [name, targets.map((target) => path.join(name, '..', `${target}.ts`))];
    }),
  );
  const isLeaf = ([, targets]) => !targets.some((target) => imports.has(target));
  for (let leaf; (leaf = [...imports].find(isLeaf));) imports.delete(leaf[0]);
  return [...imports.keys()];
}

test.each(['compile', 'methods', 'solve', 'analysis'])('src/%s has no cycle of imports', (folder) => {
  expect(tangledIn(`src/${folder}`)).toEqual([]);
});
