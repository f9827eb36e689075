import { catalogue, describeMethod, type MethodDescription } from '../../methods/catalogue';
import type { Command } from '../arguments';
import { formatTable, print, printJson } from '../output';

export const methods: Command<'json'> = {
  operands: '',
  help: 'List the methods',
  flags: { json: { help: 'Print a JSON list, with the properties and source of each method' } },
  execute(given) {
    const all = catalogue.map((record) => describeMethod(record));
    if (given.has('json')) {
      printJson(all);
      return 0;
    }
    const groupOf = ({ recommended, family }: MethodDescription): string => (recommended ? 'Recommended' : family);
    const sections = [...new Set(all.map(groupOf))].map((group) => {
      const members = all.filter((method) => groupOf(method) === group);
      const rows = members.map(({ signature, order, use, caveat = '' }) => [
        signature,
        `order ${order}`,
        `${use} ${caveat}`,
      ]);
      return `${group}\n${formatTable(rows, '  ')}`;
    });
    print([...sections, 'A file that names no method gets auto, which chooses the method and the step.'].join('\n\n'));
    return 0;
  },
};
