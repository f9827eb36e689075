import { LIMITS } from '../../program/limits';
import { scan } from '../syntax/lexer';

/** The names of the files that a text loads. */
export function dataNamesIn(text: string): string[] {
  if (text.length > LIMITS.characters || !/load\s*\(\s*["'“]/i.test(text)) return [];
  const { tokens } = scan(text, 0, text.length);
  return [...new Set(tokens.flatMap(({ kind, text: name }) => (kind === 'quoted' ? name : [])))];
}
