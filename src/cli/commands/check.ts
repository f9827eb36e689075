import { hasErrors } from '../../language/diagnostic';
import { locate } from '../../worker/locate';
import type { Command } from '../arguments';
import { describeSystem } from '../check-report';
import { load, READING_FLAGS } from '../load';
import { formatDiagnostic, print, printJson } from '../output';

const flags = {
  json: { help: 'Print JSON, with the unknowns, the split into M and f, and whether there is an energy' },
  ...READING_FLAGS,
};

export const check: Command<keyof typeof flags> = {
  operands: 'FILE...',
  help: 'Report what is wrong with files, without solving them',
  flags,
  execute(given) {
    const reports: object[] = [];
    let status = 0;
    for (const file of given.files) {
      const { text, system, diagnostics: found } = load(file, given);
      if (hasErrors(found)) status = 1;
      const diagnostics = locate(found, text);
      if (given.has('json')) reports.push({ file, ...(system && describeSystem(system)), diagnostics });
      else for (const diagnostic of diagnostics) print(formatDiagnostic(file, diagnostic));
    }
    if (given.has('json')) printJson(reports.length === 1 ? reports[0] : reports);
    return status;
  },
};
