import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { failure, NOWHERE } from '../language/diagnostic';
import type { Overrides } from '../language/settings';
import { LIMITS } from '../program/limits';
import { type Preparation, prepare } from '../solve/prepare';
import { readDataFiles } from '../worker/data-files';
import { type Arguments, type Flag, UsageError } from './arguments';
import { decode, isKnownEncoding } from './decode';
import { refuseBadOverrides } from './overrides';

export const READING_FLAGS = {
  encoding: { value: 'NAME', help: "The file's encoding, such as windows-1253, if it is ambiguous" },
  workspace: { value: 'FOLDER', help: "A folder that load may read from, beside the file's own" },
} satisfies Record<string, Flag>;

/** The overrides are those that were asked for, with the data that the file loads. */
export type Loaded = Preparation & { readonly text: string; readonly overrides: Overrides };

const REASONS = new Map([
  ['ENOENT', 'There is no such file.'],
  ['EISDIR', 'This is a folder, not a file.'],
  ['EACCES', 'There is no permission to read this file.'],
]);

/** Nothing if the file is too large. A pipe has no size to ask for, so reading stops at the limit too. */
function readWithinLimit(file: string): Buffer | undefined {
  const descriptor = openSync(file, 'r');
  try {
    if (fstatSync(descriptor).size > LIMITS.characters) return undefined;
    const bytes = Buffer.allocUnsafe(LIMITS.characters + 1);
    for (let length = 0; length < bytes.length;) {
      const count = readSync(descriptor, bytes, length, bytes.length - length, null);
      if (count === 0) return bytes.subarray(0, length);
      length += count;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

function refusal(code: string, message: string): Loaded {
  return { text: '', overrides: {}, diagnostics: [failure(code, NOWHERE, message)], seconds: 0 };
}

/** Reads, decodes and prepares a file. Whatever goes wrong with it becomes a diagnostic. */
export function load(
  file: string,
  given: Pick<Arguments<keyof typeof READING_FLAGS>, 'text'>,
  asked: Overrides = {},
): Loaded {
  const encoding = given.text('encoding');
  const place = { folder: path.dirname(file), workspace: given.text('workspace') };
  const withData = (text: string): Overrides => ({
    ...asked,
    files: readDataFiles([text, ...(asked.set?.values() ?? [])].join('\n'), place),
  });
  if (encoding !== undefined && !isKnownEncoding(encoding)) {
    throw new UsageError(`--encoding does not know "${encoding}". Names look like utf-8, windows-1252 or shift_jis.`);
  }
  let bytes: Buffer | undefined;
  try {
    bytes = readWithinLimit(file);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    return refusal('unreadable-file', REASONS.get(code) ?? message);
  }
  if (!bytes) return refusal('file-too-large', `The file is larger than ${LIMITS.characters / 2 ** 20} MB.`);

  const { text, diagnostic } = decode(
    bytes,
    encoding,
    (reading) => prepare(reading, withData(reading)).plan !== undefined,
  );
  const overrides = withData(text);
  if (diagnostic?.severity === 'error') return { text, overrides, diagnostics: [diagnostic], seconds: 0 };
  const prepared = prepare(text, overrides);
  refuseBadOverrides(text, overrides, prepared.diagnostics);
  return { ...prepared, text, overrides, diagnostics: [...(diagnostic ? [diagnostic] : []), ...prepared.diagnostics] };
}
