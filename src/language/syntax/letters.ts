import { capitalised } from '../../text/words';

const SMALL =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega';

/** Each letter that has a name, by that name. */
export const LETTERS: ReadonlyMap<string, string> = new Map([
  ...SMALL.split(' ').flatMap((name, at): [string, string][] => [
    [name, String.fromCodePoint(0x3b1 + at)],
    ...(name === 'varsigma' ? [] : [[capitalised(name), String.fromCodePoint(0x391 + at)] as [string, string]]),
  ]),
  ['hbar', 'ħ'],
]);

/** An exponent that can mean only a transpose. No file can define this name. */
export const TRANSPOSED = '⊤';

const NAMES = new Map([...LETTERS].map(([name, letter]) => [letter, name]));

/** The letter of Mathematica's `\[Omega]` or `\[CapitalOmega]`. */
export function namedCharacter(word: string): string | undefined {
  return LETTERS.get(word.startsWith('Capital') ? word.slice(7) : word.replace('Curly', '').toLowerCase());
}

/** What the spellings of one name have in common: `ω₀`, `omega0` and `omega_0` all give `omega0`. */
export function spellingKey(name: string): string {
  return name.replace(/[Α-ωħ]/g, (letter) => NAMES.get(letter) ?? letter).replace(/(?<=.)_(?=\d)/g, '');
}
