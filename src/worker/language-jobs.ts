import type { Diagnostic } from '../language/diagnostic';
import * as service from '../service/service';
import { prepare } from '../solve/prepare';

let latest: service.Source | undefined;

/** An editor asks several questions about one text in a row, and they share what is known of it. */
function job<Rest extends unknown[], Answer>(
  feature: (source: service.Source, ...rest: Rest) => Answer,
): (question: { text: string; rest: Rest }) => Answer {
  return ({ text, rest }) => {
    if (latest?.text !== text) latest = new service.Source(text);
    return feature(latest, ...rest);
  };
}

/** The questions that an editor asks about a text. */
export const languageJobs = {
  check: ({ text }: { text: string }): readonly Diagnostic[] => prepare(text).diagnostics,
  complete: job(service.complete),
  signatureHelp: job(service.signatureHelp),
  hover: job(service.hover),
  findOccurrences: job(service.findOccurrences),
  prepareRename: job(service.prepareRename),
  rename: job(service.rename),
  outline: job(service.outline),
  firstEquation: job(service.firstEquation),
  format: job(service.format),
};

export type Feature = Exclude<keyof typeof languageJobs, 'check'>;
