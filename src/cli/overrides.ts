import { type Diagnostic, isError } from '../language/diagnostic';
import { rivalsOf, withoutQuotedLine } from '../language/overrides';
import type { Overrides } from '../language/settings';
import { prepare } from '../solve/prepare';
import { type Arguments, type Flag, UsageError } from './arguments';

type OverrideName = Exclude<keyof Overrides, 'files'>;

export const OVERRIDE_FLAGS = {
  method: { value: 'ID', help: 'The method, such as auto, verlet or "tfc(k=4, r=4)"' },
  step: { value: 'H', help: 'The length of a step' },
  steps: { value: 'N', help: 'The number of steps' },
  tolerance: { value: 'TOL', help: 'The error to aim at, in place of a step' },
  frequency: { value: 'W', help: 'The frequency of a fitted method' },
  exponent: { value: 'L', help: 'The real exponent of a fitted method, in place of a frequency' },
  time: { value: 'A..B', help: 'The time interval' },
  iteration: { value: 'KIND', help: 'How implicit stages are solved, such as fixed-point or newton' },
  phi: { value: 'KIND', help: 'How the phi functions are computed' },
  set: { value: 'NAME=VALUE', repeats: true, help: 'Replace a definition of the file; may be repeated' },
} satisfies Record<OverrideName, Flag>;

export function overridesOf(given: Arguments<OverrideName>): Overrides {
  given.allowOnlyOneOf('step', 'steps', 'tolerance');
  given.allowOnlyOneOf('frequency', 'exponent');
  const set = new Map<string, string>();
  for (const assignment of given.all('set')) {
    const [, name, value] = /^\s*([^=\s]+)\s*=\s*(\S.*)$/.exec(assignment) ?? [];
    if (!name) throw new UsageError(`--set needs NAME=VALUE, not "${assignment}".`);
    if (set.has(name)) throw new UsageError(`--set gives ${name} twice.`);
    set.set(name, value);
  }
  const names = (Object.keys(OVERRIDE_FLAGS) as OverrideName[]).filter((name) => given.has(name));
  return { ...Object.fromEntries(names.map((name) => [name, given.text(name)])), set };
}

interface GivenFlag {
  readonly spelling: string;
  /** Whether it could have replaced a statement, which is given without its spaces. */
  readonly replaces: (statement: string) => boolean;
  readonly others: Overrides;
}

function flagsIn({ set = new Map(), files, ...settings }: Overrides): GivenFlag[] {
  const ofSettings = Object.entries(settings).map(([name, value]) => ({
    spelling: `--${name} ${value}`,
    replaces: (statement: string) => rivalsOf(name).some((rival) => statement.toLowerCase().startsWith(`${rival}:`)),
    others: { ...settings, [name]: undefined, set, files },
  }));
  const ofDefinitions = [...set].map(([name, value]) => ({
    spelling: `--set ${name}=${value}`,
    replaces: (statement: string) => statement.startsWith(`${name}=`),
    others: { ...settings, files, set: new Map([...set].filter(([other]) => other !== name)) },
  }));
  return [...ofSettings, ...ofDefinitions];
}

/**
 * An error in an override stands at the statement that it replaces, or nowhere. If such an error goes when one flag
 * is left out, that flag's value is wrong, which is the caller's fault and not the file's.
 */
export function refuseBadOverrides(text: string, overrides: Overrides, diagnostics: readonly Diagnostic[]): void {
  const errors = diagnostics.filter(isError);
  for (const { spelling, replaces, others } of flagsIn(overrides)) {
    const suspects = errors.filter(
      ({ range: { start, end } }) => end === 0 || replaces(text.slice(start, end).replace(/\s/g, '')),
    );
    if (suspects.length === 0) continue;
    const remaining = new Set(prepare(text, others).diagnostics.map(({ message }) => message));
    const caused = suspects.find(({ message }) => !remaining.has(message));
    if (caused) throw new UsageError(`${spelling}: ${withoutQuotedLine(caused.message)}`);
  }
}
