import type { Plugin } from 'rollup';
import type { Feature, JobContext } from '../../stages/bundle/job/context';

/** `with {`, `with:` or the older `assert` after a specifier or a brace, with any comments between. */
const MAY_HAVE_ATTRIBUTES = /(['"{,]|\*\/|\n)\s*(with|assert)['"]?\s*[{:/]/;

function plugin(context: JobContext): Plugin {
  return {
    name: 'import-attributes',
    async transform(code, id) {
      if (!MAY_HAVE_ATTRIBUTES.test(code)) return null;
      return (await import('./apply')).applyAttributes(this, context, code, id);
    },
  };
}

/** `import text from './a.txt' with { type: 'text' }`, and the other attributes of an import. */
export const attributes: Feature = { plugins: { source: plugin } };
