import { previewJobs } from '../../src/worker/preview-job';

/** The newest update of each type that a preview of this text reports. */
export function shown(text, { wishes = {}, moves = [], role = 'full' } = {}) {
  const page = {};
  previewJobs.preview(
    { text, moves, role, wishes: { tab: 'overview', ...wishes } },
    {
      report({ updates, solved }) {
        for (const update of updates) page[update.type] = update;
        page.solved = solved ?? page.solved;
      },
      throwIfCancelled() {},
    },
  );
  return page;
}

export const spring = (more = 'time: 0 .. 10') => `w = 2\nq'' + w^2 q = 0\nq(0) = 1\nq'(0) = 0\n${more}\n`;
