import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { Diagnostic } from '../language/diagnostic';
import { meaningOf } from '../service/meaning';
import { Source } from '../service/source';
import { markedEncoding } from '../text/encoding';

export interface Decoded {
  readonly text: string;
  /** An error if the text cannot be trusted, or a note of how it was read. */
  readonly diagnostic?: Diagnostic;
}

/** The first is the one that words are shown in, when the choice does not change the problem. */
const CODE_PAGES = 'windows-1252 windows-1250 windows-1251 windows-1253 macintosh cp850 gb18030 shift_jis big5 euc-kr';

const UNDECODABLE = '\uFFFD';

export function isKnownEncoding(name: string): boolean {
  return iconv.encodingExists(name) && !/^(base64|hex)$/i.test(name);
}

function note(severity: 'error' | 'info', code: string, at: number, message: string): Diagnostic {
  return { severity, code, message, range: { start: at, end: at + 1 } };
}

/** Blanks the comments and the title, which cannot change a result. */
function mathematicsOf(text: string): string {
  return text.replace(/^\s*title\s*:.*|(?:#|%|\/\/).*/gim, (words) => words.replace(/[^\r\n]/g, ' '));
}

function decodeAs(bytes: Buffer, encoding: string): Decoded {
  const text = iconv.decode(bytes, encoding);
  const at = text.includes(UNDECODABLE) ? mathematicsOf(text).indexOf(UNDECODABLE) : -1;
  if (at < 0) return { text };
  const message = `This is not valid ${encoding}. Name the file's encoding with --encoding, or save it as UTF-8.`;
  return { text, diagnostic: note('error', 'bad-encoding', at, message) };
}

/** A code page is not marked, so every usual one is tried, and one is taken only if no other gives another problem. */
function decodeLegacy(bytes: Buffer, isProblem: (text: string) => boolean): Decoded {
  const readings = new Map<string, { encoding: string; text: string }>();
  for (const encoding of CODE_PAGES.split(' ')) {
    const text = iconv.decode(bytes, encoding);
    const mathematics = mathematicsOf(text).replace(/ +$/gm, '');
    if (!mathematics.includes(UNDECODABLE) && !readings.has(mathematics)) readings.set(mathematics, { encoding, text });
  }
  const firstForeign = (text: string): number => mathematicsOf(text).search(/\P{ASCII}/u);
  const all = [...readings.values()];
  if (firstForeign(all[0].text) < 0) return { text: all[0].text };

  const valid = all.filter(({ text }) => isProblem(text));
  const candidates = valid.length > 0 ? valid : all;
  const [{ encoding, text }] = candidates;
  const at = firstForeign(text);
  const problems = new Set(valid.map((reading) => meaningOf(new Source(reading.text))));
  if (problems.size === 1) {
    const others = valid.length > 1 ? ' Other code pages would only spell a name differently.' : '';
    const message = `The file is not UTF-8. It was read as ${encoding}, in which this character is "${text[at]}".${others}`;
    return { text, diagnostic: note('info', 'legacy-encoding', at, message) };
  }
  const meanings = candidates.map((reading) => `"${reading.text[firstForeign(reading.text)]}" in ${reading.encoding}`);
  const message =
    `The file is not UTF-8, and its code page is ambiguous: this character is ${meanings.join(', ')}. ` +
    'Name the right one with --encoding, or save the file as UTF-8.';
  return { text, diagnostic: note('error', 'ambiguous-encoding', at, message) };
}

/** Bytes to text. `isProblem` says whether a reading is free of errors, and is asked only about legacy code pages. */
export function decode(bytes: Buffer, asked: string | undefined, isProblem: (text: string) => boolean): Decoded {
  const encoding = asked ?? markedEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  return encoding ? decodeAs(bytes, encoding) : decodeLegacy(bytes, isProblem);
}
