import type { PerOutput } from './per-output';
import {
  anything,
  boolean,
  callable,
  either,
  listOf,
  mapOf,
  oneOf,
  oneOrMany,
  record,
  string,
  text,
  toggle,
  type Specs,
} from './spec';

/** A file on its way through the steps of an asset group. */
export interface Asset {
  /** Relative to the group's `root`, with forward slashes. Change it to rename the output. */
  path: string;
  /** A string for a text file, bytes for any other. */
  content: string | Uint8Array;
  /** This file's copy of the group's `data`. */
  data: Record<string, unknown>;
  /** A source map, as an object or as JSON. It is written beside the output. */
  map?: object | string | null;
}

/** Returns the file, or null to leave it out. `source` is the absolute path that it was read from. */
export type AssetStep = (asset: Asset, about: { source: string }) => Asset | null | Promise<Asset | null>;

/** A glob, a file or a folder; or literal content. */
export type AssetInput = string | { path?: string; content: string | Uint8Array };

export interface AssetGroup {
  input: AssetInput | AssetInput[];
  /** A folder, a template with `[name]`, `[ext]` and `[dir]`, or one file that joins the inputs. */
  output?: string;
  /** The folder that the inputs' paths count from. By default, the part of each glob before its first wildcard. */
  root?: string;
  /** Functions, or modules that export one. */
  steps?: (AssetStep | string)[];
  data?: Record<string, unknown>;
}

/** Stylesheets, and the other files that a package ships. */
export interface StyleOptions {
  css?: PerOutput<'external' | 'inline'>;
  cssPerEntry?: boolean;
  cssModules?: boolean | string;
  assets?: string | AssetGroup | (string | AssetGroup)[];
}

const assetGroup = record(
  {
    input: oneOrMany(either(string, record({ path: string, content: anything }, ['content']))),
    output: string,
    root: string,
    steps: listOf(either(string, callable)),
    data: mapOf(anything),
  },
  ['input'],
);

export const styleSpecs: Specs<StyleOptions> = {
  css: text('Where imported styles go: external is a stylesheet, inline is the JavaScript', {
    schema: oneOf('external', 'inline'),
    default: 'external',
    perOutput: true,
  }),
  cssPerEntry: toggle('Write one stylesheet for each entry'),
  cssModules: {
    schema: either(boolean, string),
    flag: 'optional',
    help: 'Make every stylesheet a CSS module, or none. A value is the pattern for class names',
    unset: 'only files such as a.module.css',
  },
  assets: {
    schema: oneOrMany(either(string, assetGroup)),
    flag: 'repeat',
    help: 'Other files to copy to the output folder, as globs. The config also takes groups with steps',
    unset: 'none',
  },
};
