import { boolean, either, listOf, record, string, type Specs } from './spec';

export interface MangleOptions {
  /** False turns property mangling off. A string is the path of the file to use in place of `mangle.json`. */
  mangle?: boolean | string | { regex?: string | RegExp; reserved?: string[] };
}

export const mangleSpecs: Specs<MangleOptions> = {
  mangle: {
    schema: either(boolean, string, record({ regex: either(string, { type: 'regexp' }), reserved: listOf(string) })),
    flag: 'optional',
    help: 'Shorten property names. Give { regex, reserved }, or the path of a mangle.json',
    unset: 'as package.json or mangle.json says, else off',
  },
};
