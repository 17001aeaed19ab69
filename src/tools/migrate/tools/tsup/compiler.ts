import { isDeepStrictEqual } from 'node:util';
import { isInstalled, isTypeScript } from '../../../../base/file-kinds';
import { isWithin } from '../../../../base/paths';
import { isRecord } from '../../../../base/read-text';
import { withDefaults } from '../../../../stages/project/compiler-defaults';
import { versionOf } from '../../old/old-project';
import type { Survey } from '../../old/survey';
import type { OldBuild } from '../../old/types';
import type { Setup } from './types';

/** The compiler options that the build sets by itself, or that change no declaration. */
const WITHOUT_EFFECT = /^(composite|incremental|tsBuildInfoFile|declaration|emitDeclarationOnly|noEmit|outDir)$/;

/** Without a `target` in the tsconfig, esbuild defines class fields. TypeScript 5 assigns those that have a value. */
function classFields({ tool, project: { root, pkg, tsconfig } }: Setup, { code }: Survey): Record<string, unknown> {
  const written = tsconfig.compilerOptions;
  if (tool !== 'tsup' || written.target !== undefined || written.useDefineForClassFields !== undefined) return {};
  const hasClass = [...code].some(([file, text]) => isTypeScript(file) && /\bclass\b/.test(text));
  const ours = withDefaults(written, versionOf(root, pkg, 'typescript')?.major ?? 5, {});
  return hasClass && !ours.useDefineForClassFields ? { useDefineForClassFields: true } : {};
}

/** What `dts` says of the declarations. Only `stripInternal` is sure to change nothing else. */
function declarationSettings({ project, values, lose }: Setup): Record<string, unknown> {
  const dts = isRecord(values.dts) ? values.dts : {};
  for (const key of ['banner', 'footer'].filter((one) => dts[one]))
    lose(`"dts.${key}" cannot move, so the declarations will lack that text.`, 'Add it in an "onSuccess" command.');
  if (typeof dts.tsconfig === 'string')
    lose('"dts.tsconfig" cannot move. One tsconfig now serves the code and its types.', 'Name it in "tsconfig".');
  const { stripInternal, ...others } = Object.fromEntries(
    Object.entries(isRecord(dts.compilerOptions) ? dts.compilerOptions : {}).filter(
      ([key, value]) => !WITHOUT_EFFECT.test(key) && !isDeepStrictEqual(value, project.tsconfig.compilerOptions[key]),
    ),
  );
  if (Object.keys(others).length > 0)
    lose(
      `"dts.compilerOptions" sets ${Object.keys(others).join(', ')}, which cannot move.`,
      'Set that in the tsconfig.',
    );
  return stripInternal === undefined ? {} : { stripInternal };
}

/** What the tsconfig has to gain. One that other packages may share is the user's to change. */
export function tsconfigChange(setup: Setup, found: Survey): OldBuild['tsconfig'] {
  const { root, tsconfig } = setup.project;
  const compilerOptions = { ...classFields(setup, found), ...declarationSettings(setup) };
  const settings = Object.entries(compilerOptions).map(([key, value]) => `"${key}": ${JSON.stringify(value)}`);
  if (settings.length === 0) return undefined;
  const { file } = tsconfig;
  if (file && isWithin(root, file) && !isInstalled(root, file)) return { file, compilerOptions };
  setup.lose(
    `${setup.tool} compiled as with ${settings.join(' and ')}, and the package has no tsconfig of its own to hold that.`,
    'Add one, with that in "compilerOptions".',
  );
  return undefined;
}
