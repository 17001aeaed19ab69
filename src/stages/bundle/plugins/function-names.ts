import type { Node, Program } from 'estree';
import type { Plugin } from 'rollup';
import { edit, isDeclaredIn, isFunction, isWritten, nodesAt, spanOf, targetsOf } from '../../../base/ast';
import { walk } from '../../../base/walk';
import { optionOf } from '../../project/options/defaults';
import { declaredBy, isNamed } from '../interop/chunk-body';
import { isInCycle } from '../interop/cycles';
import { renamedFunctions, restoreName, withoutNumber, type Renamed } from '../interop/renamed-functions';
import type { JobContext } from '../job/context';

const READS_NAME = /\.name\b(?<=(?<![\w$.])([\w$]+)\.name)/g;
const MAY_DECLARE_FUNCTION = /\bfunction\b[\s*]*([\w$]+)|([\w$]+) = (?:async\b|function\b|\(|[\w$]+ =>)/g;
/** Code with this may give any function another name. */
const MAY_SET_NAME = /defineProperty\([^,]+,\s*['"`]name['"`]|\bdefineProperties\(/;

/** The name of the function that a variable holds, where `scope` declares it as one and nothing sets it again. */
function nameIn(scope: Node | undefined, variable: string): string | undefined {
  const statements: Node[] = scope && 'body' in scope && Array.isArray(scope.body) ? scope.body : [];
  const [, value] =
    statements
      .flatMap((one): ReturnType<typeof declaredBy> =>
        one.type === 'FunctionDeclaration' ? [[one.id.name, one]] : declaredBy(one),
      )
      .find(([name]) => name === variable) ?? [];
  if (!scope || !value || !isFunction(value)) return undefined;
  let isSetAgain = false;
  walk(scope, (node) => {
    if (node.type === 'AssignmentExpression') isSetAgain ||= targetsOf(node.left).some((one) => isNamed(one, variable));
  });
  return isSetAgain ? undefined : ('id' in value && value.id?.name) || variable;
}

/** Each `parse.name` where `parse` may be a function. */
function nameReads(code: string): RegExpExecArray[] {
  const all = [...code.matchAll(READS_NAME)];
  const declared = new Set(all.length > 0 ? [...code.matchAll(MAY_DECLARE_FUNCTION)].map(([, a, b]) => a ?? b) : []);
  const reads = all.filter(([, variable]) => declared.has(variable));
  return reads.length === 0 || MAY_SET_NAME.test(code) ? [] : reads;
}

/**
 * The linker may call a function `parse$1`, and a minifier `e`. This gives it its name back, and writes `parse.name` out
 * as `'parse'`.
 */
export function functionNames({ job, project }: JobContext): Plugin {
  // A minifier keeps only the names of constructors, unless it is asked for all.
  const outlives = ({ name }: Renamed): boolean =>
    !job.minify ||
    project.options.keepFunctionNames ||
    (optionOf(project.options, 'keepClassNames') && /^_?[A-Z]/.test(name));
  return {
    name: 'function-names',
    renderChunk(code, chunk, { format }, { chunks }) {
      const isWrittenSo = (name: string): boolean =>
        chunk.moduleIds.some((id) => this.getModuleInfo(id)?.code?.includes(name));
      // The linker also makes up names, as for a default export that has none.
      const renamed = renamedFunctions(code, isWrittenSo).filter((one) => outlives(one) && isWrittenSo(one.name));
      const reads = nameReads(code);
      if (renamed.length + reads.length === 0) return null;
      const ast: Program = this.parse(code);
      return edit(code, (text) => {
        for (const { 1: variable = '', index } of reads) {
          const [node, member, ...above] = nodesAt(ast, index - 1);
          if (!isNamed(node, variable) || member?.type !== 'MemberExpression' || isWritten(member, above[0], above[1]))
            continue;
          const name = nameIn(
            above.find((one) => isDeclaredIn([one], variable)),
            variable,
          );
          if (name === undefined) continue;
          const { start, end } = spanOf(member);
          text.update(start, end, JSON.stringify(isWrittenSo(name) ? name : withoutNumber(name)));
        }
        const traits = {
          isTreeShaken: format === 'es',
          isEnteredEarly: format === 'es' && isInCycle(chunk, chunks),
          isMinified: job.minify,
        };
        for (const one of renamed) restoreName(text, ast, one, traits);
      });
    },
  };
}
