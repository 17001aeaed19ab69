import { UserError } from '../../base/errors';

export type DifferenceKind =
  | 'subpath'
  | 'condition'
  | 'command'
  | 'file'
  | 'export'
  | 'default-export'
  | 'global'
  | 'type'
  | 'declaration'
  | 'syntax'
  | 'engines'
  | 'peer'
  | 'uncompared';

/** Something that a consumer of the earlier release may meet on upgrading. */
export interface Difference {
  kind: DifferenceKind;
  /** The subpath, file, command or package. One export is `name` in the main entry, and `./subpath#name` in another. */
  subject: string;
  /** False where it may break some consumers, but that cannot be told for sure. */
  breaks: boolean;
  where: string;
  problem: string;
  /** How to undo it. */
  remedy: string;
}

/** What one part of the comparison has found. */
export interface Changes {
  differences: Difference[];
  additions: string[];
}

/** In gzip bytes. A file that is new has no `before`, and one that is gone no `after`. */
export interface SizeChange {
  file: string;
  before?: number;
  after?: number;
  /** The sizes with the chunks that the file loads, where it has some in either release. */
  withChunks?: { before: number; after: number };
}

export type Bump = 'none' | 'patch' | 'minor' | 'major';

export interface Comparison extends Changes {
  earlier: { name: string; version: string };
  /** The version in package.json. */
  version: string;
  /** Each JavaScript and CSS file of either release. */
  sizes: SizeChange[];
  /** The least step from the earlier version that the changes need. */
  bump: Bump;
}

/** The earlier release was not to be had, through no mistake of the user's. */
export class NotCompared extends UserError {
  constructor(
    readonly reason: 'unpublished' | 'offline',
    problem: string,
    remedy: string,
  ) {
    super('--against', problem, remedy);
  }
}
