import { z } from 'zod';
import { FORMS } from '../../src/tooling/input/values.js';

/** The part of JSON Schema that the plan and the tooling need. */
export interface JsonSchema {
  type?: string | string[];
  /** What it holds, in words. */
  title?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  anyOf?: JsonSchema[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | boolean;
}

/** Zod leaves out what it cannot see through a transformation: the forms, the defaults, and which keys are needed. */
function complete(schema: unknown, json: JsonSchema): void {
  const forms = FORMS.get(schema as z.ZodType)?.forms as z.ZodType[] | undefined;
  if (forms) json.anyOf = forms.map(jsonSchemaOf);
  if (schema instanceof z.ZodDefault && schema.def.defaultValue !== Infinity) json.default = schema.def.defaultValue;
  if (schema instanceof z.ZodObject) {
    json.required = Object.keys(schema.shape).filter((key) => !schema.shape[key].safeParse(undefined).success);
  }
}

/** What a user may write. Numbers get no type, since most may be quoted or be formulas. */
export function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  const json = z.toJSONSchema(schema, {
    io: 'input',
    target: 'draft-7',
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => complete(zodSchema, jsonSchema as JsonSchema),
  });
  delete json.$schema;
  return json as JsonSchema;
}
