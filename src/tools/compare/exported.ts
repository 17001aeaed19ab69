import type { Exported, Kind } from '../consumer/describe-value';

/** A difference between what two releases export to one kind of consumer. */
export interface Loss {
  /** `default` stands for the module as a whole too. */
  name: string;
  breaks: boolean;
  problem: string;
  remedy: string;
}

/** What the language puts on every function and array. */
const BUILT_IN = ['length', 'name', 'prototype', 'arguments', 'caller'];
const FUNCTIONS: readonly Kind[] = ['class', 'function', 'arrow'];

function inWords(kind: Kind): string {
  if (kind === 'null' || kind === 'undefined') return kind;
  return kind === 'arrow' ? 'a function' : `${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

/** Whether code that used a value of one kind fails with the other. */
function isOtherKind(name: string, before: Kind, after: Kind): boolean {
  // An export may be given its value later.
  if (before === after || before === 'undefined' || before === 'null') return false;
  if (!FUNCTIONS.includes(before) || !FUNCTIONS.includes(after)) return true;
  // An ES5 class is a function, which only its capital tells from one that is called.
  if (after === 'class') return before === 'arrow' || (/^[a-z]/.test(name) && name !== 'default');
  return before === 'class' && after === 'arrow';
}

export function ownNames({ shape, names }: Pick<Exported, 'shape' | 'names'>): string[] {
  return shape === 'value' ? names.filter((name) => !BUILT_IN.includes(name) && !name.startsWith('_')) : names;
}

/** A change in what `require` returns as a whole, or in what a default import makes of that. */
function lostShape(before: Exported, after: Exported): Loss | undefined {
  const loss = (problem: string, remedy: string): Loss => ({ name: 'default', breaks: true, problem, remedy });
  if (isOtherKind('default', before.kind, after.kind) && before.kind !== 'object') {
    const moved = after.names.includes('default') ? ' that has it as .default' : '';
    const remedy = moved
      ? 'Set "exportEquals": true, so that module.exports is the default export.'
      : 'Export the same kind of value.';
    return loss(`the module itself was ${inWords(before.kind)}, and is now ${inWords(after.kind)}${moved}`, remedy);
  }
  if (before.names.includes('default') && !after.names.includes('default') && after.shape === 'value') {
    return loss('the default export was .default, and is now the module itself', 'Set "exportEquals": false.');
  }
  const isWhole = ({ shape }: Exported): boolean => shape === 'plain' || shape === 'value';
  if (isWhole(before) && !before.names.includes('default') && !isWhole(after) && !after.names.includes('default')) {
    const problem =
      'a default import gave the whole module, and now gives nothing, as the module is marked with __esModule';
    return {
      ...loss(problem, 'Add a default export that holds the others, if consumers import it so.'),
      breaks: false,
    };
  }
  return undefined;
}

/** What code that worked with `before` misses in `after`. Kinds that are not known are not compared. */
export function lossesBetween(before: Exported, after: Exported): Loss[] {
  const whole = lostShape(before, after);
  const kindIn = ({ names, kinds }: Exported, name: string): Kind | undefined => kinds[names.indexOf(name)];
  const kept = new Set(after.names);
  const ofNames = ownNames(before).flatMap((name): Loss[] => {
    if (whole && name === 'default') return [];
    const label = name === 'default' ? 'the default export' : name;
    if (!kept.has(name)) return [{ name, breaks: true, problem: `${label} is gone`, remedy: 'Export it again.' }];
    const [was, is] = [kindIn(before, name), kindIn(after, name)];
    if (!was || !is || !isOtherKind(name, was, is)) return [];
    const problem = `${label} was ${inWords(was)}, and is now ${inWords(is)}`;
    return [{ name, breaks: true, problem, remedy: 'Keep it as it was, and give the new value another name.' }];
  });
  return [...(whole ? [whole] : []), ...ofNames];
}
