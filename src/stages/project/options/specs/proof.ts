import {
  boolean,
  either,
  keepingOutputs,
  mapOf,
  number,
  oneOf,
  oneOrMany,
  record,
  string,
  toggle,
  type Specs,
} from './spec';

export interface CheckOptions {
  /** Subpaths, such as `./browser` or `./widgets/*`, that are not loaded in Node. */
  skip?: string | string[];
  /** Subpaths that are loaded with a DOM; `true` for all. */
  dom?: boolean | string | string[];
  /** Findings to leave out: a kind, a rule of publint or Are the Types Wrong, or `kind:subject`. */
  ignore?: string | string[];
  /** Whether warnings fail the check too. */
  strict?: boolean;
  /** The seconds that one export may take to load. */
  timeout?: number;
  /** The earlier release to compare with: a version, a tag, a tarball or a folder. `true` means `latest`. */
  against?: boolean | string;
}

/** Each is a flag of `tsx-pack check`, and a field of the `check` option. */
export const checkSpecs = {
  against: {
    schema: either(boolean, string),
    flag: 'optional',
    help: 'Compare with an earlier release: a version, a tag, a tarball or a folder. Without a value, it means latest',
  },
  strict: toggle('Fail on warnings too'),
  skip: { schema: oneOrMany(string), flag: 'list', help: 'Subpaths not to load in Node' },
  dom: {
    schema: either(boolean, oneOrMany(string)),
    flag: 'optional',
    help: 'Give a DOM to every subpath, or to those named',
  },
  ignore: { schema: oneOrMany(string), flag: 'list', help: 'Findings to leave out, by kind or as kind:subject' },
  timeout: { schema: number, flag: 'number', help: 'Seconds that one export may take to load', default: 20 },
} as const satisfies Specs<CheckOptions>;

/** A flag of `tsx-pack check` and `tsx-pack size`. */
export const buildFirstSpec = toggle('Bring the outputs up to date first', { default: true });

/** Bytes, or text such as `5kB`, `1.5 KiB` or `300 B`. */
export type SizeLimit = number | string;

export interface EntryBudget {
  /** For importing the whole entry. */
  limit?: SizeLimit;
  /** For importing nothing from it. */
  nothing?: SizeLimit;
  /** For importing one export alone, by name. `*` stands for the others. */
  exports?: Record<string, SizeLimit>;
}

export interface SizeOptions {
  /** The budget of each entry that has none of its own. */
  limit?: SizeLimit;
  /** By entry (`.`, `./peek`) or by output file (`dist/index.css`). */
  budgets?: Record<string, SizeLimit | EntryBudget>;
  /** Which size the budgets hold. The default is `gzip`. */
  compression?: 'gzip' | 'brotli' | 'none';
  /** The path of the snapshot file. */
  snapshot?: string;
}

/** Settings of `tsx-pack check` and `tsx-pack size`. They do not change what is built. */
export interface ProofOptions {
  check?: CheckOptions;
  size?: SizeOptions;
}

const limit = either(number, string);

export const proofSpecs: Specs<ProofOptions> = keepingOutputs({
  check: {
    schema: record(Object.fromEntries(Object.entries(checkSpecs).map(([name, { schema }]) => [name, schema]))),
    help: 'Settings of tsx-pack check: skip, dom, ignore, strict, timeout, against',
    unset: 'none',
  },
  size: {
    schema: record({
      limit,
      budgets: mapOf(either(limit, record({ limit, nothing: limit, exports: mapOf(limit) }))),
      compression: oneOf('gzip', 'brotli', 'none'),
      snapshot: string,
    }),
    help: 'Settings of tsx-pack size: limit, budgets, compression, snapshot',
    unset: 'no budget',
  },
});
