import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { solveProblem } from '../../src/analysis/solve-problem';
import { prepare } from '../../src/solve/prepare';
import { sweepRunner } from '../../src/views/sweep';

const pagesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.md'))
    .map((name) => path.join(folder, name));
const pages = ['README.md', ...pagesIn('docs'), ...pagesIn('media/walkthrough')].map((page) => ({
  page,
  text: readFileSync(page, 'utf8'),
}));
const blocks = pages.flatMap(({ page, text }) =>
  [...text.matchAll(/```osc\n([^`]*)```/g)].map(([, file], index) => ({ page, number: index + 1, file })),
);

it.each(blocks)('block $number of $page runs without a warning', ({ file }) => {
  const { plan, diagnostics } = prepare(file);
  const isSerious = ({ severity }) => severity === 'error' || severity === 'warning';
  expect(diagnostics.filter(isSerious)).toEqual([]);
  const { sweep } = plan.system;
  const { run } = sweep ? sweepRunner(file)(sweep.values[0]).solution : solveProblem(plan);
  expect(run.finished).toBe(true);
  // Chaos is the point of some.
  expect(run.diagnostics.filter(isSerious).filter(() => run.error?.trustedUntil === undefined)).toEqual([]);
});

it.each(pages)('the links of $page lead somewhere', ({ page, text }) => {
  const targets = [...text.replace(/```[^`]*```|`[^`\n]*`/g, '').matchAll(/\]\((?!\w+:|#)([^)#]+)/g)].map(
    ([, target]) => target,
  );
  expect(targets.filter((target) => !existsSync(path.join(path.dirname(page), target)))).toEqual([]);
});

const anchorsOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

it.each(pages)('the links of $page name headings that exist', ({ page, text }) => {
  const broken = [...text.matchAll(/\]\(([\w./-]+\.md)?#([^)]+)\)/g)].filter(
    ([, file, anchor]) => !anchorsOf(file ? path.join(path.dirname(page), file) : page).includes(anchor),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
