import { isUtf8 } from 'node:buffer';
import { readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { dataNamesIn } from '../language/data/names';
import type { DataFiles } from '../language/settings';
import { markedEncoding } from '../text/encoding';

/** docs/data.md states these. */
const MOST = { megabytes: 32, files: 32 };

/** From a root, a home, a drive or a scheme. */
const ABSOLUTE = /^([\\/~]|[A-Za-z][\w+.-]*:)/;

/** Where a file's data may lie: relative to its folder, and within that or its workspace. */
export interface DataPlace {
  readonly folder: string;
  readonly workspace?: string;
}

function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** Only the digits matter, and every code page has those of ASCII. */
export function decodeData(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const encoding = markedEncoding(buffer) ?? (isUtf8(buffer) ? 'utf-8' : 'latin1');
  if (!encoding.startsWith('utf-32')) return new TextDecoder(encoding).decode(bytes);
  const read = encoding === 'utf-32le' ? buffer.readUInt32LE : buffer.readUInt32BE;
  const units = Uint16Array.from({ length: bytes.length >> 2 }, (_, at) => Math.min(0xfffd, read.call(buffer, 4 * at)));
  return new TextDecoder('utf-16le').decode(units);
}

function rootsOf({ folder, workspace = folder }: DataPlace): string[] {
  return [folder, workspace].map((root) => path.resolve(root));
}

/** The path that a name stands for, if that lies within the place. The disk is not asked, so links are not yet followed. */
export function allowedPath(name: string, place: DataPlace): string | undefined {
  const written = path.resolve(place.folder, name.replaceAll('\\', '/'));
  return !ABSOLUTE.test(name) && rootsOf(place).some((root) => isWithin(root, written)) ? written : undefined;
}

function readOne(name: string, place: DataPlace): string | { refusal: string } {
  const outside = { refusal: `It lies outside the folder of this file${place.workspace ? ' and its workspace' : ''}.` };
  const written = allowedPath(name, place);
  if (!written)
    return ABSOLUTE.test(name) ? { refusal: 'Give a path that starts from the folder of this file.' } : outside;
  try {
    const file = realpathSync(written);
    if (!rootsOf(place).some((root) => isWithin(realpathSync(root), file))) return outside;
    const found = statSync(file);
    if (!found.isFile()) return { refusal: 'It is not a plain file.' };
    if (found.size > MOST.megabytes * 2 ** 20) return { refusal: `It is larger than ${MOST.megabytes} MB.` };
    return decodeData(readFileSync(file));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return { refusal: code === 'ENOENT' ? 'There is no such file.' : `The system says ${code}.` };
  }
}

/** All that a text loads, if it loads anything. In the place of a folder there may be the reason why none is read. */
export function readDataFiles(text: string, place: DataPlace | string): DataFiles | undefined {
  const names = dataNamesIn(text);
  if (names.length === 0) return undefined;
  const tooMany = { refusal: `A file loads at most ${MOST.files} others.` };
  return new Map(
    names.map((name, at) => [
      name,
      typeof place === 'string' ? { refusal: place } : at < MOST.files ? readOne(name, place) : tooMany,
    ]),
  );
}
