import { RUNTIME_MODULE_ID, rolldown, type EmittedFile, type OutputBundle, type Plugin } from 'rolldown';
import type { OutputOptions } from 'rollup';
import type { JobContext } from '../job/context';
import { Declined } from '../job/declined';
import { hasGlobals } from '../job/externals';
import type { Scan } from '../scan';
import type { ScannedModule } from '../scan/module';
import { chunkFields, forPlugins } from './chunk-fields';
import { classes } from './classes';
import { checkFit } from './fit';
import { ownId, rolldownId } from './ids';
import { ImportMetas } from './import-metas';
import { interop } from './interop';
import { emittedInputs, inputOptions, markOfEmitted, outputOptions } from './options';
import { starsOf } from './packages';
import { renderers } from './render';
import { SELF, shebangOf, sourceFor } from './sources';
import { keepSyntax, targetFor } from './syntax';

/** What Rolldown only warns of, and Rollup either refuses or words for the user. */
const FOR_ROLLUP = new Set(['IMPORT_IS_UNDEFINED', 'NAMESPACE_CONFLICT', 'CANNOT_CALL_NAMESPACE', 'EVAL']);

/** Answers Rolldown's questions from the scan. */
function handOver(
  scan: Scan,
  { job }: JobContext,
  output: OutputOptions,
  references: Map<string, string>,
  metas: ImportMetas,
): Plugin {
  const targets = new Map<string, ScannedModule>();
  for (const { id, targets: own } of scan.modules.values())
    for (const [{ specifier }, target] of own) targets.set(`${rolldownId(id)}\n${specifier}`, target);
  return {
    name: 'hand-over',
    buildStart() {
      metas.begin(this);
      for (const input of emittedInputs(scan, output)) this.emitFile(input);
      for (const [reference, file] of scan.emitted) {
        const id = file.type === 'chunk' ? scan.entries.get(file.id)?.id : undefined;
        const found = id !== undefined && { id: rolldownId(id), importer: undefined };
        references.set(reference, this.emitFile({ ...file, ...found } as EmittedFile));
      }
    },
    resolveId(specifier, importer, { kind }) {
      if (importer === undefined || specifier === SELF) return importer ?? specifier;
      // A `require` that is still there is meant to stay a call.
      const target = kind === 'require-call' ? undefined : targets.get(`${importer}\n${specifier}`);
      const { id = specifier, isExternal = true, moduleSideEffects = true } = target ?? {};
      return { id: isExternal ? id : rolldownId(id), external: isExternal, moduleSideEffects };
    },
    load(id) {
      const module = scan.modules.get(ownId(id));
      return module && sourceFor(module, metas, Boolean(job.sourcemap));
    },
    resolveFileUrl: (facts) => metas.codeFor(facts),
    banner: ({ isEntry, facadeModuleId: id }) =>
      isEntry && id && !hasGlobals(job) ? shebangOf(scan.modules.get(ownId(id))) : '',
    intro(chunk) {
      const entry = scan.modules.get(ownId(chunk.facadeModuleId ?? ''));
      const names = chunk.isEntry && entry?.isEntry ? [...chunk.exports, ...starsOf(entry)] : [];
      return markOfEmitted(output, names) + metas.introOf(chunk);
    },
    generateBundle(_, bundle) {
      metas.end(bundle);
      const uses = (helper: string): boolean =>
        Object.values(bundle).some(
          (item) =>
            item.type === 'chunk' &&
            item.moduleIds.includes(RUNTIME_MODULE_ID) &&
            item.modules[RUNTIME_MODULE_ID]?.renderedExports.includes(helper),
        );
      // Its stand-in is always a function, and hides the call from a consumer's bundler.
      if (uses('__require')) throw new Declined('it calls require where there may be none');
    },
  };
}

/** Links and renders a scanned graph. It throws if Rollup has to, or if a plugin does. */
export async function linkWithRolldown(scan: Scan, context: JobContext, output: OutputOptions): Promise<OutputBundle> {
  checkFit(scan, context, output);
  const references = new Map<string, string>();
  const metas = new ImportMetas(scan, context.job.format, references);
  const fieldsOf = chunkFields(scan, metas);
  let complaint: string | undefined;
  const build = await rolldown({
    ...inputOptions(scan, output, context.project.root),
    transform: targetFor(context.job.level),
    plugins: [
      keepSyntax(scan, context.job.level),
      handOver(scan, context, output, references, metas),
      interop(scan, output),
      classes(scan),
      renderers(scan, references, fieldsOf),
    ],
    onLog: (_, { code = '' }) => void (complaint ??= FOR_ROLLUP.has(code) ? code : undefined),
  });
  try {
    const made = await build.generate(outputOptions(output, scan));
    if (complaint) throw new Declined(`Rolldown warns of it (${complaint})`);
    return { ...forPlugins(Object.fromEntries(made.output.map((item) => [item.fileName, item])), fieldsOf) };
  } finally {
    await build.close();
  }
}
