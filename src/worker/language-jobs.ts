import { isDeepStrictEqual } from 'node:util';
import type { Diagnostic } from '../language/diagnostic';
import type { FileContents } from '../language/settings';
import { editorDiagnostics } from '../service/editor-diagnostics';
import * as service from '../service/service';
import { prepare } from '../solve/prepare';

let latest: service.Source | undefined;

/** An editor asks several questions about one text in a row, and they share what is known of it. */
function job<Rest extends unknown[], Answer>(
  feature: (source: service.Source, ...rest: Rest) => Answer,
): (question: FileContents & { rest: Rest }) => Answer {
  return ({ text, files, rest }) => {
    if (latest?.text !== text || !isDeepStrictEqual(latest.parsed.tree.files, files))
      latest = new service.Source(text, files);
    return feature(latest, ...rest);
  };
}

/** The questions that an editor asks about a text. */
export const languageJobs = {
  check: ({ text, files }: FileContents): readonly Diagnostic[] =>
    editorDiagnostics({ text, files }, prepare(text, { files }).diagnostics),
  complete: job(service.complete),
  signatureHelp: job(service.signatureHelp),
  hover: job(service.hover),
  findOccurrences: job(service.findOccurrences),
  prepareRename: job(service.prepareRename),
  rename: job(service.rename),
  outline: job(service.outline),
  firstEquation: job(service.firstEquation),
  hasSearch: job(service.hasSearch),
  inlays: job(service.inlays),
  format: job(service.format),
};

export type Feature = Exclude<keyof typeof languageJobs, 'check'>;
