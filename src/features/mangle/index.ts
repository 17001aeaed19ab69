import path from 'node:path';
import type { Program } from 'estree';
import { parseAst } from 'rollup/parseAst';
import { edit, type Edited } from '../../base/ast';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import { keysIn, type Key } from './keys';
import { chooseNames } from './names';
import { readSettings, type Settings } from './settings';
import { surveySources } from './sources';
import { refuseIfChanged, withNames, type Store } from './store';
import type { Survey } from './survey';

type Names = ReadonlyMap<string, string>;

interface Member {
  context: BuildContext;
  settings: Settings;
}

interface Settled {
  names: Map<Member, Names>;
  /** Of the project's modules, as they are before Babel, by path. */
  surveys: Map<string, Survey>;
}

/** The profiles of one build that share a file of names. */
interface Group {
  members: Member[];
  settled?: Promise<Settled>;
}

export interface Mangler {
  /** Settles the names. Call it only once every job of the build has its plugins. */
  ready(): Promise<unknown>;
  rewrite(code: string, id: string): Promise<Edited>;
}

async function settle(members: readonly Member[], store: Store): Promise<Settled> {
  const surveyed = await Promise.all(members.map(({ context }) => surveySources(context)));
  const surveys = new Map(surveyed.flatMap((one) => [...one]));
  const known = new Map(store.names);
  const settled = new Map<Member, Names>();
  for (const member of members) {
    const { context, settings } = member;
    const names = await chooseNames([...surveys.values()], settings, known);
    settled.set(member, names);
    for (const [name, short] of names) known.set(name, short);
    for (const [file, { loose }] of surveys) {
      for (const name of loose.filter((one) => (names.get(one) ?? one) !== one)) {
        context.warn({
          where: relativeTo(context.project.root, file),
          problem: `uses "${name}" as a string or on a global, but the property is mangled to ${names.get(name)}.`,
          remedy: 'If a string names the property, write /*@__KEY__*/ before it. Or add the name to "reserved".',
        });
      }
    }
  }
  const added = new Map([...known].filter(([name]) => !store.names.has(name)));
  members[0]?.context.onFinish(async () => {
    refuseIfChanged(store);
    return added.size > 0 ? [await withNames(store, added)] : [];
  });
  return { names: settled, surveys };
}

/** A Babel plugin of the project's may have given a property its short name already. That is no collision. */
function withoutApplied(keys: Key[], names: Names, source: Survey | undefined): Key[] {
  const written = new Set(source?.keys);
  const applied = new Set(
    [...names].filter(([name, short]) => written.has(name) && !written.has(short)).map(([, short]) => short),
  );
  return keys.filter(({ name }) => !applied.has(name));
}

function refuseCollisions({ context, settings }: Member, store: Store, names: Names, keys: Key[], id: string): void {
  // Our helpers keep their properties on objects of their own.
  if (!path.isAbsolute(id)) return;
  const { root } = context.project;
  const kept = new Set(keys.map(({ name }) => name).filter((name) => !names.has(name) && !settings.reserved.has(name)));
  const clashes = [...names].filter(([, short]) => kept.has(short));
  if (clashes.length === 0) return;
  throw new UserError(
    relativeTo(root, id),
    `uses a property name that mangling gives to another: ${clashes.map(([name, short]) => `${short} (for ${name})`).join(', ')}.`,
    `Give the other a different name in ${relativeTo(root, store.file)}. If the two never meet on one object, or are meant as one, add the short name to "reserved".`,
  );
}

/** Undefined when the project's settings mangle nothing. */
export function createMangler(context: BuildContext): Mangler | undefined {
  const found = readSettings(context);
  if (!found) return undefined;
  const { settings, store } = found;
  const member: Member = { context, settings };
  // The memo is all that profiles share. A group that has settled, or knows this profile, is an earlier build's.
  const shared = context.memo(`mangle:group:${store.file}`, '', (): { group?: Group } => ({}));
  const { profile } = context.project;
  if (
    !shared.group ||
    shared.group.settled ||
    shared.group.members.some((one) => one.context.project.profile === profile)
  ) {
    shared.group = { members: [] };
  }
  const { group } = shared;
  group.members.push(member);
  const ready = (): Promise<Settled> => (group.settled ??= settle(group.members, store));

  return {
    ready,
    async rewrite(code, id) {
      const settled = await ready();
      const names = settled.names.get(member);
      if (!names?.size) return null;
      const keys = context.memo(`mangle:keys:${id}:${code.length}`, code, () =>
        keysIn(parseAst(code, { jsx: true, allowReturnOutsideFunction: true }) as Program, code),
      );
      refuseCollisions(member, store, names, withoutApplied(keys, names, settled.surveys.get(id)), id);
      return edit(code, (text) => {
        for (const { name, start, end, form } of keys) {
          const short = names.get(name);
          if (short === undefined || (form === 'quoted' && settings.keepQuoted)) continue;
          if (form === 'shorthand') text.prependRight(start, `${short}: `);
          else text.update(start, end, form === 'quoted' ? `"${short}"` : short, { storeName: form === 'plain' });
        }
      });
    },
  };
}
