import { readImports } from './imports.js';

const { violations } = await readImports();
for (const violation of violations) console.error(violation);
if (violations.length > 0) process.exitCode = 1;
