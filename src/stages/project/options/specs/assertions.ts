import { boolean, either, listOf, string, toggle, type Specs } from './spec';

export interface AssertionOptions {
  /** Numbers `invariant` messages in errors/codes.json, and leaves them out of production. A string is the decoder's URL. */
  extractErrors?: boolean | string;
  /** Removes calls to assertion modules from production. */
  stripAsserts?: boolean;
  /** More modules for `stripAsserts`: packages, or paths relative to the project. */
  assertModules?: string[];
  /** In development, a failing assertion shows its expression with the value of each part. */
  powerAssert?: boolean;
  /** More calls for `powerAssert`, such as `check(value, [message])`. */
  assertPatterns?: string[];
}

export const assertionSpecs: Specs<AssertionOptions> = {
  extractErrors: {
    schema: either(boolean, string),
    flag: 'optional',
    default: false,
    help: "Replace invariant messages with codes in production. A value is the decoder's address",
  },
  stripAsserts: toggle('Remove assert, devlop and console.assert calls from production'),
  assertModules: {
    schema: listOf(string),
    flag: 'list',
    help: 'More modules for stripAsserts: packages, or paths such as ./src/assert',
    unset: 'none',
  },
  powerAssert: toggle('In development, show the values in a failing assertion'),
  assertPatterns: {
    schema: listOf(string),
    flag: 'repeat',
    help: 'More calls for powerAssert, such as "check(value, [message])"',
    unset: 'none',
  },
};
