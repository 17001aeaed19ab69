import path from 'node:path';
import { publint, type Message } from 'publint';
import { formatMessage } from 'publint/utils';
import type { JsonPath } from '../../base/edit-json';
import { toPosix } from '../../base/paths';
import { overriddenFields } from '../../stages/project/published-manifest';
import type { Examination } from './examination';
import { binsOf, cleanPath, fieldName } from '../consumer/manifest';
import type { Finding } from './types';

/** Our own findings say the same, and know the cause. */
const REPLACED = ['FILE_DOES_NOT_EXIST', 'BIN_FILE_NOT_EXECUTABLE', 'LOCAL_DEPENDENCY', 'TYPES_NOT_EXPORTED'];
/** No consumer meets these. */
const HARMLESS = ['INVALID_REPOSITORY_VALUE'];

function fixFor(message: Message, place: JsonPath): Finding['fix'] {
  const move = (to: 'first' | 'last'): Finding['fix'] => ({
    summary: `made ${fieldName(place)} the ${to} condition`,
    edits: [{ move: place, to }],
  });
  const set = (value: string): Finding['fix'] => ({
    summary: `set ${fieldName(place)} to "${value}"`,
    edits: [{ set: place, value }],
  });
  switch (message.code) {
    case 'EXPORTS_TYPES_SHOULD_BE_FIRST':
      return move('first');
    case 'EXPORTS_DEFAULT_SHOULD_BE_LAST':
    case 'IMPORTS_DEFAULT_SHOULD_BE_LAST':
      return move('last');
    case 'EXPORTS_VALUE_INVALID':
      return /\.\.\/|:/.test(message.args.suggestValue) ? undefined : set(message.args.suggestValue);
    default:
      return undefined;
  }
}

/** publint's errors and warnings. Its suggestions are matters of taste, and stay out. */
export async function runPublint({ project, packed, consumer, subpaths, code }: Examination): Promise<Finding[]> {
  const { messages, pkg } = await publint({ pkgDir: consumer.packageDir, pack: false, level: 'warning' });
  const forNode = code.reach([
    ...subpaths.flatMap(({ resolve }) => resolve(['node'])?.file ?? []),
    ...binsOf(packed.manifest).map(([, file]) => file),
  ]);
  // Without `exports`, publint takes every file for one that Node loads, even those for bundlers and script tags.
  const isForOthers = ({ code: rule, path: place, args }: Message): boolean =>
    rule === 'FILE_INVALID_FORMAT' && place[0] === 'name' && !forNode.has(cleanPath(args.actualFilePath ?? ''));
  const overridden = overriddenFields(project.pkg);

  const findings = messages
    .filter((message) => ![...REPLACED, ...HARMLESS].includes(message.code) && !isForOthers(message))
    .map((message): Finding => {
      const text = (formatMessage(message, pkg, { color: false }) ?? message.code).replace(/(?<![\w/.-])pkg\./g, '');
      const [, problem = text, advice] = /^(.*?[.?]) ((?:Consider|Use|It should|You should) .*)$/.exec(text) ?? [];
      const place = [...(overridden.includes(message.path[0] ?? '') ? ['publishConfig'] : []), ...message.path];
      // publint gives a list's index as text.
      const steps = place.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
      const fix = packed.folder === project.root ? fixFor(message, steps) : undefined;
      const { actualFilePath, globbedFilePath } = message.args as Record<string, string | undefined>;
      return {
        kind: 'publint',
        subject: message.code,
        severity: message.type === 'error' ? 'error' : 'warning',
        where: toPosix(path.relative(project.root, path.join(packed.folder, 'package.json'))),
        problem,
        remedy: advice ?? `See https://publint.dev/rules#${message.code.toLowerCase()}`,
        fix,
        cause: fix ? undefined : message.code,
        about: globbedFilePath ?? actualFilePath ?? fieldName(steps),
      };
    });
  return findings.sort((a, b) => (a.problem < b.problem ? -1 : 1));
}
