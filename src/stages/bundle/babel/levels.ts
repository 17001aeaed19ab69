import type { TransformOptions } from '@babel/core';
import type { SyntaxLevel } from '../../plan/types';

/** Babel knows browsers, not editions. These are the first Chrome to run all of an edition, and what that edition added. */
const EDITIONS: [year: number, chrome: number, transforms: string[]][] = [
  [2015, 51, []],
  [2016, 52, ['exponentiation-operator']],
  [2017, 58, ['async-to-generator']],
  [
    2018,
    64,
    [
      'async-generator-functions',
      'object-rest-spread',
      'dotall-regex',
      'unicode-property-regex',
      'named-capturing-groups-regex',
    ],
  ],
  [2019, 66, ['optional-catch-binding', 'json-strings']],
  [2020, 91, ['nullish-coalescing-operator', 'optional-chaining']],
  [2021, 91, ['logical-assignment-operators', 'numeric-separator']],
  [2022, 98, ['class-properties', 'private-methods', 'private-property-in-object', 'class-static-block']],
  [2024, 112, ['unicode-sets-regex']],
  [2025, 126, ['duplicate-named-capturing-groups-regex', 'regexp-modifiers']],
];

export function targetsFor(level: SyntaxLevel): TransformOptions['targets'] {
  if ('browsers' in level) return [...level.browsers];
  const chrome = EDITIONS.findLast(([year]) => year <= level.year)?.[1];
  return chrome ? { chrome: String(chrome) } : { ie: '9' };
}

/** The transforms for all syntax newer than the level, some of which that Chrome ran ahead of its edition. */
export function transformsFor(level: SyntaxLevel): string[] {
  const newer = 'year' in level ? EDITIONS.filter(([year]) => year > level.year) : [];
  return newer.flatMap(([, , transforms]) => transforms.map((name) => `transform-${name}`));
}
