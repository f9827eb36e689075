import { expect, it } from 'vitest';
import snippets from '../../media/snippets.json';
import { format, Source } from '../../src/service/service';
import { prepare } from '../../src/solve/prepare';

it.each(Object.entries(snippets))('the snippet %s is tidy, and has nothing to underline', (_name, snippet) => {
  const text = snippet.body.join('\n').replace(/\$\{\d+:([^}]*)\}/g, '$1');
  const rest = text.includes('q(0)') ? "\nq'' = 0\ntime: 1\n" : "\nq' = 0\nq(0) = 0\ntime: 1\n";
  const file = 'isFileTemplate' in snippet ? text : text + rest;
  expect(prepare(file).diagnostics).toEqual([]);
  expect(format(new Source(file))).toBe(file);
});
