import { toolingSchema } from '../../src/tooling/input/schema.js';
import { jsonSchemaOf } from './json-schema.js';
import { keysIn, sections } from './keys.js';
import { page } from './markdown.js';

const INTRODUCTION = `Every key of a [tooling](tooling.md), in mm, N and MPa. For completion in an editor, start the file with
\`# yaml-language-server: $schema=PATH\`, where PATH leads to \`dist/schemas/tooling.json\` in the package.`;

export function toolingPage(): string {
  return page(
    'Tooling reference',
    INTRODUCTION,
    '`src/tooling/input/schema.ts`',
    sections(keysIn(jsonSchemaOf(toolingSchema))),
  );
}
