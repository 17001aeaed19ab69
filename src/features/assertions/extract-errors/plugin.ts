import path from 'node:path';
import type { Plugin } from 'rollup';
import { edit, findGlobals, spanOf } from '../../../base/ast';
import type { JobContext } from '../../../stages/bundle/job/context';
import { isOwnCode } from '../../../base/file-kinds';
import { relativeTo, specifierFor } from '../../../base/paths';
import { placeOf, tracer } from '../calls/source-positions';
import { URL_MARK } from './error-modules';
import { ErrorFiles } from './files';
import { mayHoldInvariant, surveyHooked, surveyJobs } from './survey';
import { decoderUrl } from './url';

/** Numbers the messages of `invariant`, and keeps them out of production. */
export function extractErrors(context: JobContext): Plugin {
  const { project, memo, warn, onceForAll } = context;
  const url = decoderUrl(project);
  const jobs = onceForAll('extract-errors:jobs', (): JobContext[] => []);
  jobs.push(context);
  const files = onceForAll('extract-errors:files', () => {
    const made = new ErrorFiles(context);
    context.onFinish(() => {
      const outputs = made.outputs();
      // The cache restores no stored file, so it must not stand in for a build that had to write one.
      if (outputs.length > 0) context.untracked();
      return outputs;
    });
    return made;
  });
  const { ledger, missing } = files;
  context.once('extract-errors:address', () => files.checkAddress());

  return {
    name: 'extract-errors',
    buildStart: {
      order: 'post',
      sequential: true,
      async handler({ input }) {
        await onceForAll('extract-errors:survey', async () => ledger.add(await surveyJobs(jobs)));
        if (project.options.rollup) ledger.add(await surveyHooked(context, this, Object.values(input)));
      },
    },
    resolveId: {
      order: 'pre',
      handler(specifier, importer) {
        const file = importer && specifier.startsWith('.') ? path.resolve(path.dirname(importer), specifier) : '';
        return file === files.development || file === files.production ? file : null;
      },
    },
    load: (id) => missing.get(id) ?? null,
    async transform(code, id) {
      if (id === files.production) {
        const marks = findGlobals(this.parse(code), code, [URL_MARK]).map(([node]) => spanOf(node));
        return edit(code, (text) => marks.forEach(({ start, end }) => text.update(start, end, JSON.stringify(url))));
      }
      if (id === files.development || !isOwnCode(project.root, id) || !mayHoldInvariant(code)) return null;

      const { extract } = await import('./extract');
      const [development, production] = [specifierFor(id, files.development), specifierFor(id, files.production)];
      const { result, skipped } = memo(
        `extract-errors:${id}:${code.length}`,
        JSON.stringify([...ledger.codes]) + code,
        () => extract(code, id, { codes: ledger.numbers, development, production }),
      );
      const trace = tracer(skipped.length > 0 ? this.getCombinedSourcemap() : undefined);
      for (const { position, reason } of skipped) {
        warn({
          where: placeOf(relativeTo(project.root, id), trace(position)),
          problem: `this invariant gets no error code, as ${reason}.`,
          remedy:
            'Write its message in the call: a string, a template, or a string with one %s for each further argument.',
        });
      }
      return result ?? null;
    },
  };
}
