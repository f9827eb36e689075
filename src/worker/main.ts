import { languageJobs } from './language-jobs';
import { preview } from './preview-job';
import { serve } from './serve';

const jobs = {
  ...languageJobs,
  preview,
};

/** Import this as a type only: the engine must stay out of the extension host's bundle. */
export type Jobs = typeof jobs;

serve(jobs);
