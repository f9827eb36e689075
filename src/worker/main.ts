import type { Diagnostic } from '../language/diagnostic';
import { prepare } from '../solve/prepare';
import { preview } from './preview-job';
import { serve } from './serve';

const jobs = {
  check: ({ text }: { text: string }): readonly Diagnostic[] => prepare(text).diagnostics,
  preview,
};

/** Import this as a type only: the engine must stay out of the extension host's bundle. */
export type Jobs = typeof jobs;

serve(jobs);
