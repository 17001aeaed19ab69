import type { ECMA, MinifyOptions } from 'terser';
import { spanOf } from '../../base/ast';
import { HINT, countHints } from './hints';
import { withInsertions, type Insertion } from './insertions';
import { CONSTRUCTOR_NAME, type Survey } from './survey';
import type { TerserRunner } from './terser-runner';
import type { Minified, MinifyRequest, MinifySettings } from './types';

/** Licences, which is what Terser keeps by default, and hints. */
const COMMENTS = new RegExp(`@preserve|@[cC]opyright|@[lL]ic|@cc_on|^\\**!|${HINT.source}`);

/** The options for a chunk that needs no precautions. */
export function optionsFor(settings: MinifySettings): MinifyOptions {
  const { scope, level, keepClassNames, keepFunctionNames, isThorough } = settings;
  return {
    // The edition only permits Terser to bring in newer syntax, so ES5 is safe for any list of browsers.
    ecma: ('year' in level ? Math.min(level.year, 2020) : 5) as ECMA,
    module: scope === 'module',
    toplevel: scope !== 'script',
    keep_classnames: keepClassNames,
    keep_fnames: keepFunctionNames || (keepClassNames && CONSTRUCTOR_NAME),
    compress: {
      // A second pass writes out the constants that the first has made short.
      passes: isThorough ? 2 : 1,
      // Reading a property may run a getter, or throw.
      pure_getters: false,
      // Other tools read directives such as 'use server' and 'worklet'.
      directives: false,
      // `a === 1` compresses better than `1 === a`.
      lhs_constants: false,
    },
    format: { comments: COMMENTS, preserve_annotations: scope === 'module', wrap_func_args: false },
  };
}

/** Each precaution costs bytes, so a chunk gets only those that its own code calls for. */
export function minifyWithTerser(request: MinifyRequest, survey: Survey, runner: TerserRunner): Promise<Minified> {
  // Terser keeps the name that a class states, but not one that it has from its variable.
  const anonymous = request.keepClassNames ? survey.anonymous : [];
  const insertions = survey.protoShorthands.map((at): Insertion => [at, `['__proto__']: `]);
  for (const { start, end } of survey.unboundTags.map(spanOf)) insertions.push([start, '['], [end, '].pop()']);
  for (const { name, node, canBeNamed } of anonymous) {
    const keyword = node.type === 'ClassExpression' ? 'class' : 'function';
    if (canBeNamed) insertions.push([spanOf(node).start + keyword.length, ` ${name} `]);
  }
  const unnamed = anonymous.filter(({ canBeNamed }) => !canBeNamed).map(({ name }) => name);
  if (request.keepFunctionNames) unnamed.push(...survey.functionVariables);
  const reserved = [...new Set([...unnamed, ...survey.confusable])];
  const options = optionsFor(request);
  if (reserved.length > 0) options.mangle = { reserved };
  // Such a class or function has to stay in its variable, too.
  if (unnamed.length > 0) Object.assign(options.compress as object, { reduce_vars: false, collapse_vars: false });

  return withInsertions(request.code, insertions, async (code) => {
    if (!survey.isFragile) {
      const result = await runner.run(code, options, request.sourcemap);
      // A hint is lost when the expression that it stands before is replaced.
      if (countHints(result.code) >= countHints(code.match(/\/\*[^]*?\*\//g)?.join() ?? '')) return result;
    }
    return runner.run(code, { ...options, compress: false }, request.sourcemap);
  });
}
