import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandLine } from './oscilla';

const { oscilla } = commandLine();

const cases = ['.', 'trust', 'events', 'large', 'strangers', 'notation', 'physics', 'data', 'boundary'].flatMap(
  (folder) =>
    JSON.parse(readFileSync(`test/cases/${folder}/expected.json`, 'utf8')).map((row) => ({
      ...row,
      file: `${folder}/${row.file}`,
    })),
);

/** Follows a path such as `end.q.0`, in which `*` stands for every element. */
function valueAt(value, [key, ...rest]) {
  if (key === undefined) return value;
  return key === '*' ? value.map((element) => valueAt(element, rest)) : valueAt(value[key], rest);
}

/** A file may have several rows. */
let latest;

test.each(cases)('$file', ({ file, expect: expected = {}, within, exit = 0, error_on_line: lines, ...more }) => {
  if (latest?.file !== file) latest = { file, ...oscilla('run', `test/cases/${file}`, '--json') };
  const { status, json } = latest;
  const errors = json.diagnostics.filter(({ severity }) => severity === 'error');
  expect(status, JSON.stringify(errors)).toBe(lines ? 1 : exit);
  if (lines) expect(lines).toContain(errors[0].line);
  const warnings = json.diagnostics.filter(({ severity }) => severity === 'warning');
  if (more.warning_on_line) expect(more.warning_on_line).toContain(warnings[0]?.line);
  else if (more.or_warns && warnings.length > 0) return;
  else if (!file.startsWith('./'))
    expect(warnings.filter(({ code }) => !['missing-initial-value', 'several-roots'].includes(code))).toEqual([]);
  for (const [path, value] of Object.entries(expected)) {
    const [actual, wanted] = [valueAt(json, path.split('.')), value].map((numbers) => [numbers].flat());
    expect(actual, path).toEqual(wanted.map(() => expect.any(Number)));
    wanted.forEach((number, at) => expect(Math.abs(actual[at] - number), path).toBeLessThanOrEqual(within));
  }
});

test.each(readdirSync('examples').filter((name) => name.endsWith('.osc')))(
  'the example %s checks clean and runs to its end',
  (name) => {
    expect(oscilla('check', `examples/${name}`)).toMatchObject({ status: 0, stdout: '' });
    // The status is 0 only if every run finished.
    expect(oscilla('run', `examples/${name}`).status).toBe(0);
  },
);
