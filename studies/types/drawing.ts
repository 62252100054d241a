import type { Page } from '../../src/report/page.js';

/** What one type of study adds to the parts that all reports share. */
export type Drawing = Partial<Pick<Page, 'answer' | 'tone' | 'figures'>> &
  Pick<Page, 'kind' | 'sections'> & {
    /** The summary's tables are the answer itself, so they follow its first line at once. */
    isSummaryFirst?: boolean;
    /** In place of the terminal's. */
    summary?: string[];
  };
