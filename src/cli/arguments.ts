import { parseArgs } from 'node:util';

/** Ends the program with status 2. */
export class UsageError extends Error {}

export interface Flag {
  /** What the help calls its value. A flag without one is a switch. */
  readonly value?: string;
  readonly repeats?: boolean;
  readonly help: string;
}

export interface Command<Name extends string = string> {
  readonly operands: '' | 'FILE' | 'FILE...' | 'METHOD';
  readonly help: string;
  readonly flags: Readonly<Record<Name, Flag>>;
  /** Returns the exit status. */
  execute(given: Arguments<Name>): number | Promise<number>;
}

export class Arguments<Name extends string> {
  /** The operands: paths, or a method. */
  readonly files: string[] = [];
  private readonly values = new Map<string, string[]>();

  constructor(args: string[], { flags, operands }: Command<Name>) {
    const known = new Map(Object.entries<Flag>(flags));
    const options = Object.fromEntries(
      [...known].map(([name, { value }]) => [name, { type: value ? 'string' : 'boolean' } as const]),
    );
    // The strict mode would refuse a value that starts with a minus sign.
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'positional') this.files.push(token.value);
      if (token.kind !== 'option') continue;
      const { name, rawName, value } = token;
      const flag = known.get(name);
      if (!flag) throw new UsageError(`There is no flag ${rawName}.`);
      if (flag.value && (!value?.trim() || value.startsWith('--'))) {
        throw new UsageError(`${rawName} needs a value: ${rawName} ${flag.value}.`);
      }
      if (!flag.value && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
      if (this.values.has(name) && !flag.repeats) throw new UsageError(`${rawName} is given twice.`);
      this.values.set(name, [...(this.values.get(name) ?? []), value ?? '']);
    }
    const most = { '': 0, FILE: 1, METHOD: 1, 'FILE...': Infinity }[operands];
    if (most > 0 && this.files.length === 0) {
      throw new UsageError(operands === 'METHOD' ? 'Name a method.' : 'Name an .osc file.');
    }
    if (this.files.length > most) {
      throw new UsageError(`Did not expect "${this.files[most]}". A value with spaces needs quotes.`);
    }
  }

  has(name: Name): boolean {
    return this.values.has(name);
  }

  all(name: Name): string[] {
    return this.values.get(name) ?? [];
  }

  text(name: Name): string | undefined {
    return this.all(name)[0];
  }

  count(name: Name, least: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const count = Number(text);
    if (Number.isSafeInteger(count) && count >= least) return count;
    throw new UsageError(`--${name} needs a whole number of at least ${least}, not "${text}".`);
  }

  allowOnlyOneOf(...names: Name[]): void {
    const [first, second] = names.filter((name) => this.has(name));
    if (second) throw new UsageError(`--${first} and --${second} cannot be used together.`);
  }
}
