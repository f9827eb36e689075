import {
  builtInNamed,
  CONSTANTS,
  FUNCTIONS,
  KEYWORDS,
  METHOD_BUILDERS,
  SETTINGS,
  type Word,
} from '../language/vocabulary';
import { code, paragraphs, plain } from './markdown';

/** `if` is a keyword after a range, and otherwise a function. */
export const CALLABLES: readonly Word[] = [
  ...FUNCTIONS,
  ...METHOD_BUILDERS,
  ...KEYWORDS.filter(({ name }) => name === 'if'),
];

/** The reserved words, and those of one setting. */
export function keywordsIn(setting: string | undefined): Word[] {
  return KEYWORDS.filter(({ settings }) => !settings || settings.includes(setting ?? ''));
}

export function findCallable(name: string): Word | undefined {
  return CALLABLES.find((word) => word.name === (builtInNamed(name) ?? name.toLowerCase()));
}

export function findSetting(name: string | undefined): Word | undefined {
  return SETTINGS.find((word) => word.name === name);
}

/** Case matters in `t`, `e` and keywords. */
export function findWord(name: string, setting: string | undefined): Word | undefined {
  const spelling = name.toLowerCase() === 'pi' ? 'pi' : name;
  return [...keywordsIn(setting), ...CONSTANTS].find((word) => word.name === spelling) ?? findCallable(name);
}

export function describeWord({ signature, description }: Word): string {
  return paragraphs(code(signature), plain(description));
}
