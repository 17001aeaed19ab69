import { UserError } from '../../../base/errors';
import type { OptionSpec } from './specs/spec';
import { checkValue } from './validate';

type Flags = Record<string, unknown>;

/** Numbers, booleans and JSON stay what they look like; whatever would not read back as typed (`1.10`, `007`) is text. */
function typedValue(text: string): unknown {
  if (/^'.*'$/s.test(text)) return text.slice(1, -1);
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'number' && String(value) !== text ? text : value;
  } catch {
    return text;
  }
}

function parsePairs(flag: string, text: string, spec: OptionSpec): Flags {
  if (text === 'none') return {};
  const takesText = spec.schema.additionalProperties?.type === 'string';
  // A comma inside quotes belongs to the value.
  const pairs = text.split(/,(?=[^\s=,"']+=)(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((pair): [string, unknown] => {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (key === undefined || value === undefined) {
      throw new UserError(flag, `"${pair}" is not a pair.`, `Write ${flag} name=value.`);
    }
    return [key, takesText || key.startsWith('@') ? value : typedValue(value)];
  });
  return Object.fromEntries(pairs);
}

function parseValue(flag: string, text: string, spec: OptionSpec, earlier: unknown): unknown {
  switch (spec.flag) {
    case 'list':
      return [...((earlier ?? []) as string[]), ...text.split(',').map((item) => item.trim())];
    case 'repeat':
      return [...((earlier ?? []) as string[]), text];
    case 'pairs':
      return { ...(earlier as Flags), ...parsePairs(flag, text, spec) };
    case 'number':
      return text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text);
    case 'text':
      return text;
    default:
      return text === 'true' || text === 'false' ? text === 'true' : text;
  }
}

/** What a flag means that was given these texts, one each time that it was typed. */
export function flagValue(name: string, texts: readonly string[], spec: OptionSpec): unknown {
  const flag = `--${name}`;
  return texts.reduce((earlier: unknown, text) => {
    const value = parseValue(flag, text, spec, earlier);
    const mistake = checkValue(value, spec.schema, flag);
    if (mistake) throw new UserError(flag, mistake.problem.replace(`${flag} `, ''), mistake.remedy);
    return value;
  }, undefined);
}
