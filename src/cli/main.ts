import { isMainThread } from 'node:worker_threads';
import { version } from '../../package.json';
import { checkRun } from '../worker/check-job';
import { serve } from '../worker/serve';
import { Arguments, type Command, UsageError } from './arguments';
import { analyze } from './commands/analyze';
import { check } from './commands/check';
import { compare } from './commands/compare';
import { methods } from './commands/methods';
import { run } from './commands/run';
import { formatTable, OutputError, print, printable, printError, printJson } from './output';
import { plot } from './plot/plot';
import { SWEEP_JOBS } from './sweep';

const COMMANDS = new Map<string, Command>(Object.entries({ run, plot, check, compare, methods, analyze }));

function overview(): string {
  const rows = [...COMMANDS].map(([name, { operands, help }]) => [`oscilla ${name} ${operands}`, help]);
  rows.push(['oscilla COMMAND --help', "List a command's flags"], ['oscilla --version', 'Print the version']);
  return `Oscilla solves oscillatory differential equations written in .osc files.\n\n${formatTable(rows, '  ')}`;
}

function helpOn(name: string, { operands, help, flags }: Command): string {
  const rows = Object.entries(flags).map(([flag, { value = '', help }]) => [`--${flag} ${value}`, help]);
  return `Usage: ${`oscilla ${name} ${operands}`.trim()} [FLAGS]\n${help}.\n\n${formatTable(rows, '  ')}`;
}

/** Returns the exit status: 0, or 1 for an error in the file or a failed run, or 2 for wrong usage. */
async function main(args: string[]): Promise<number> {
  const [name, ...rest] = args;
  const command = COMMANDS.get(name);
  const wantsHelp = name === 'help' || args.includes('--help') || args.includes('-h');
  try {
    if (wantsHelp || args.includes('--version')) {
      print(!wantsHelp ? version : command ? helpOn(name, command) : overview());
      return 0;
    }
    if (!command) throw new UsageError(name ? `There is no command "${name}".` : 'Name a command.');
    return await command.execute(new Arguments(rest, command));
  } catch (error) {
    if (error instanceof OutputError) {
      printError(`oscilla: ${error.message}`);
      return 1;
    }
    const isUsage = error instanceof UsageError;
    const message = isUsage ? error.message : `Internal error. ${String(error)}`;
    if (rest.includes('--json')) {
      printJson({ diagnostics: [{ severity: 'error', code: isUsage ? 'usage' : 'internal', message }] });
    }
    printError(`oscilla: ${printable(message)}`);
    if (!isUsage) throw error;
    printError(command ? `See oscilla ${name} --help.` : `\n${overview()}`);
    return 2;
  }
}

// The command is also the script of its own workers, so that it stays one file.
if (isMainThread) void main(process.argv.slice(2)).then((status) => (process.exitCode = status));
else serve({ ...SWEEP_JOBS, checkRun });
