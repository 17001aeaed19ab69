import { relativeTo } from '../../../base/paths';
import type { Env, Job, Plan } from '../../../stages/plan/types';

/** One way in which consumers get the library. */
export interface Variant {
  name: string;
  env: Env;
  /** The built file of each entry, by its source. */
  entries: Record<string, string>;
  /** What to load in place of a file: `entries`, and the same for the entries' other built files. */
  files: Record<string, string>;
}

type Draft = Omit<Variant, 'files'>;

function kindsOf({ format, formatName, env }: Job): { name: string; env: Env }[] {
  if (format === 'cjs') {
    // One file for both environments reads NODE_ENV as it runs.
    return (env ? [env] : (['development', 'production'] as const)).map((one) => ({ name: `${one} CJS`, env: one }));
  }
  if (format !== 'esm' || formatName === 'esm-browser') return [];
  const name = [env, formatName === 'modern' && 'modern', 'ESM'].filter(Boolean).join(' ');
  return [{ name, env: env ?? 'development' }];
}

/** The CommonJS and ES module variants. A second file of the same kind for one entry is a variant of its own. */
export function variantsOf(root: string, plan: Plan): Variant[] {
  const usual = new Map<string, Draft>();
  const others = new Map<string, { draft: Draft; base: Draft }>();
  for (const job of plan.jobs) {
    for (const kind of kindsOf(job)) {
      let other: Draft | undefined;
      for (const { source, file } of job.entries.filter((entry) => !entry.executable)) {
        const base = usual.get(kind.name) ?? { ...kind, entries: {} };
        usual.set(kind.name, base);
        if ((base.entries[source] ??= file) === file) continue;
        if (!other || other.entries[source]) {
          other = { ...kind, name: `${kind.name} (${relativeTo(root, file)})`, entries: {} };
          others.set(other.name, { draft: other, base });
        }
        other.entries[source] = file;
      }
    }
  }
  const drafts = [
    ...usual.values(),
    ...[...others.values()].map(({ draft, base }) => ({ ...draft, entries: { ...base.entries, ...draft.entries } })),
  ];
  const outputs = [...plan.jobs.flatMap((job) => job.entries), ...plan.switches];
  return drafts.map((draft) => {
    const twins = outputs.flatMap(({ source, file }) => (draft.entries[source] ? [[file, draft.entries[source]]] : []));
    return { ...draft, files: { ...(Object.fromEntries(twins) as Variant['files']), ...draft.entries } };
  });
}
