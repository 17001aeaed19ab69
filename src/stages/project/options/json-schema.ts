import { optionSpecs } from './index';
import { SELECTORS } from './specs/per-output';
import type { OptionSpec, Schema } from './specs/spec';

type JsonSchema = Record<string, unknown>;

/** Undefined where JSON cannot hold the value. */
function toJsonSchema(schema: Schema): JsonSchema | undefined {
  const { type, anyOf, items, properties, additionalProperties } = schema;
  if (type === 'function' || type === 'regexp') return undefined;
  if (anyOf) return { anyOf: anyOf.flatMap((one) => toJsonSchema(one) ?? []) };
  if (items) return { type, items: toJsonSchema(items) };
  if (type !== 'object') return { ...schema };
  return {
    ...schema,
    properties: Object.fromEntries(Object.entries(properties ?? {}).map(([key, one]) => [key, toJsonSchema(one)])),
    additionalProperties: (additionalProperties && toJsonSchema(additionalProperties)) ?? false,
  };
}

function optionSchema(spec: OptionSpec): JsonSchema | undefined {
  const value = toJsonSchema(spec.schema);
  if (!value || spec.flagOnly) return undefined;
  const propertyNames = { anyOf: [{ enum: SELECTORS }, { type: 'string', pattern: '[./]' }] };
  const shape = spec.perOutput
    ? { anyOf: [value, { type: 'object', propertyNames, additionalProperties: value }] }
    : value;
  return { description: spec.help, default: spec.default, ...shape };
}

/** The JSON Schema of the config, which the package ships as `tsx-pack/schema.json`. */
export function configJsonSchema(): JsonSchema {
  const properties: Record<string, unknown> = { $schema: { type: 'string' }, noClean: { type: 'boolean' } };
  for (const [name, spec] of Object.entries(optionSpecs)) {
    for (const key of [name, ...(spec.aliases ?? [])]) properties[key] = optionSchema(spec);
  }
  properties.profiles = {
    description: optionSpecs.profiles?.help,
    type: 'object',
    additionalProperties: { $ref: '#' },
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'tsx-pack options',
    type: 'object',
    properties,
    additionalProperties: false,
  };
}
