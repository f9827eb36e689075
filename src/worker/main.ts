import { languageJobs } from './language-jobs';
import { previewJobs } from './preview-job';
import { serve } from './serve';
import { sweepPoint } from './sweep-job';

const jobs = {
  ...languageJobs,
  ...previewJobs,
  sweepPoint,
};

/** Import this as a type only: the engine must stay out of the extension host's bundle. */
export type Jobs = typeof jobs;

serve(jobs);
