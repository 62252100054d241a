import { writeFileSync } from 'node:fs';
import { referencePage } from './deck-reference-page.js';

writeFileSync(new URL('../docs/deck-reference.md', import.meta.url), referencePage());
