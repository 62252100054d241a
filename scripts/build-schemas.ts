// Writes the JSON Schemas that give editors completion in plans and tooling files.
import { mkdirSync, writeFileSync } from 'node:fs';
import { z } from 'zod';
import { toolingSchema } from '../src/tooling/input/schema.js';
import { commandSchema } from '../studies/running/models/command/schema.js';
import { deckModelSchema } from '../studies/running/models/deck/deck-model.js';
import { toolingModelSchema } from '../studies/running/models/deck/tooling-model.js';
import { planSchema } from '../studies/plan/schema.js';
import { COMMON_SHAPE } from '../studies/types/study-type.js';
import { STUDY_TYPES } from '../studies/study-types.js';
import { designSchema, randomSchema } from '../studies/plan/variables/read-variables.js';
import { jsonSchemaOf, type JsonSchema } from './reference/json-schema.js';

/** The plan's own schema leaves the model, the variables and the study open. This fills them in. */
function wholePlan(): JsonSchema {
  const studies = Object.entries(STUDY_TYPES).map(([type, { shape }]) =>
    z.strictObject({ type: z.literal(type), ...shape, ...COMMON_SHAPE }),
  );
  const { model, study, variables } = planSchema.out.shape;
  const among = (forms: z.ZodType[], open: z.ZodType): z.ZodType => z.union(forms).describe(open.description!);
  const tooling = among([z.string(), toolingSchema], toolingModelSchema.out.shape.tooling);
  const variable = z.union([z.number(), z.string(), designSchema, randomSchema]);
  return jsonSchemaOf(
    planSchema.out.extend({
      model: among([deckModelSchema, toolingModelSchema.out.extend({ tooling }), commandSchema], model).optional(),
      variables: among([z.record(z.string(), variable)], variables).optional(),
      study: among(studies, study),
    }),
  );
}

/** Many blocks and lists may be written as one word or a file's name, which zod's JSON Schema would mark as wrong. */
const withShortForms = (key: string, value: unknown): unknown =>
  key === 'type' && (value === 'object' || value === 'array') ? undefined : value;

const folder = new URL('../dist/schemas/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, schema] of Object.entries({ plan: wholePlan(), tooling: jsonSchemaOf(toolingSchema) })) {
  const text = JSON.stringify({ $schema: 'http://json-schema.org/draft-07/schema#', ...schema }, withShortForms);
  writeFileSync(new URL(`${name}.json`, folder), text);
}
