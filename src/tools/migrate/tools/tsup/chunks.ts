import { relativeTo } from '../../../../base/paths';
import { has, survey, type Survey } from '../../old/survey';
import type { OldOutput } from '../../old/types';
import type { Setup } from './types';

/** Code whose meaning depends on the file that it ends up in. */
const KNOWS_ITS_FILE = /\b(require\.main|__dirname|__filename|import\.meta\.(url|dirname|filename))\b/;

/** Tells of chunks that the tool did not make. Unless told to, tsup splits only ES modules. */
export function noteChunks(setup: Setup, found: Survey, outputs: readonly OldOutput[]): void {
  const { tool, project, values, lose } = setup;
  const isTurnedOff = values.splitting === false;
  const isWholeCommonJs = tool === 'tsup' && !values.splitting && outputs.some(({ format }) => format === 'cjs');
  if (values.bundle === false || !(isTurnedOff || isWholeCommonJs)) return;

  const sources = [...new Set(outputs.map(({ source }) => source))];
  const reaches = sources.length > 1 ? sources.map((source) => survey(project, [source]).code) : [];
  const shared = [...found.code].filter(([file]) => reaches.filter((code) => code.has(file)).length > 1);
  const mayShare = isTurnedOff ? sources.length > 1 : shared.length > 0;
  if (!mayShare && !has(found, /\bimport\(\s*['"]\./)) return;
  const placed = shared.flatMap(([file, text]) => (KNOWS_ITS_FILE.test(text) ? relativeTo(project.root, file) : []));
  lose(
    `${isTurnedOff ? '"splitting" cannot be turned off' : 'tsup did not split CommonJS'}. Code that entries share or import() now goes into chunks, and has one copy of its state.`,
    placed.length > 0
      ? `In ${placed.join(', ')}, require.main and the file's own path now speak of a chunk. Move that code into the entry.`
      : undefined,
  );
}
