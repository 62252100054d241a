import { z } from 'zod';
import { commandSchema } from '../../studies/running/models/command/schema.js';
import { deckModelSchema } from '../../studies/running/models/deck/deck-model.js';
import { toolingModelSchema } from '../../studies/running/models/deck/tooling-model.js';
import { planSchema } from '../../studies/plan/schema.js';
import { COMMON_SHAPE } from '../../studies/types/study-type.js';
import { STUDY_TYPES } from '../../studies/study-types.js';
import { designSchema, randomSchema } from '../../studies/plan/variables/read-variables.js';
import { jsonSchemaOf } from './json-schema.js';
import { keysIn, keyTable, merged, sections, type Key } from './keys.js';
import { code, page } from './markdown.js';

const INTRODUCTION = `Every key of a [plan](plan.md). For completion in an editor, start the file with
\`# yaml-language-server: $schema=PATH\`, where PATH leads to \`dist/schemas/plan.json\` in the package.`;

const keysOfSchema = (schema: z.ZodType): Key[] => keysIn(jsonSchemaOf(schema));
const section = (title: string, keys: Key[]): string[] => [`## ${title}`, keyTable(keys)];

export function planPage(): string {
  const types = Object.entries(STUDY_TYPES);
  const stamping = merged({ deck: keysOfSchema(deckModelSchema), tooling: keysOfSchema(toolingModelSchema) });
  return page('Plan reference', INTRODUCTION, 'the schemas in `studies/`', [
    ...sections(keysIn({ ...jsonSchemaOf(planSchema), required: ['study'] })),
    ...section('A design variable', keysOfSchema(designSchema)),
    ...section('A random variable', keysOfSchema(randomSchema)),
    ...section('model: a deck or a tooling', stamping),
    ...section('model: a command', keysOfSchema(commandSchema)),
    '## study',
    `Its \`type\` is one of ${types.map(([type]) => `[${code(type)}](#study-${type})`).join(', ')}. Every type takes:`,
    keyTable(keysOfSchema(z.object(COMMON_SHAPE))),
    ...types.flatMap(([type, { shape }]) => section(`study: ${type}`, keysOfSchema(z.object(shape)))),
  ]);
}
