import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

export const VERSION: string = require('numpress/package.json').version;

/** The place of one of this package's own files, whether it runs built, installed or from source. */
export function packagePath(relative: string): string {
  return join(dirname(require.resolve('numpress/package.json')), relative);
}
