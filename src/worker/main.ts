import { checkRun } from './check-job';
import { compareJobs } from './compare-jobs';
import { languageJobs } from './language-jobs';
import { methodJobs } from './method-jobs';
import { previewJobs } from './preview-job';
import { serve } from './serve';
import { sweepPoint } from './sweep-job';

const jobs = {
  ...languageJobs,
  ...previewJobs,
  ...compareJobs,
  ...methodJobs,
  sweepPoint,
  checkRun,
};

/** Import this as a type only: the engine must stay out of the extension host's bundle. */
export type Jobs = typeof jobs;

serve(jobs);
