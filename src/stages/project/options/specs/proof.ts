import { boolean, either, keepingOutputs, mapOf, number, oneOf, oneOrMany, record, string, type Specs } from './spec';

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
}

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
    schema: record({
      skip: oneOrMany(string),
      dom: either(boolean, oneOrMany(string)),
      ignore: oneOrMany(string),
      strict: boolean,
      timeout: number,
    }),
    help: 'Settings of tsx-pack check: skip, dom, ignore, strict, timeout',
  },
  size: {
    schema: record({
      limit,
      budgets: mapOf(either(limit, record({ limit, nothing: limit, exports: mapOf(limit) }))),
      compression: oneOf('gzip', 'brotli', 'none'),
      snapshot: string,
    }),
    help: 'Settings of tsx-pack size: limit, budgets, compression, snapshot',
  },
});
