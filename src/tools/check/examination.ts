import type { Plan } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import type { CheckOptions } from '../../stages/project/options/specs/proof';
import type { Consumer } from '../consumer/consumer';
import type { Packed } from '../consumer/pack';
import type { PackedCode } from '../consumer/packed-code';
import type { Subpath } from '../consumer/subpaths';

/** What every part of the check looks at. Paths of the package's files are relative to the tarball. */
export interface Examination {
  project: Project;
  /** Undefined for a package that is written by hand, or built by other means. */
  plan?: Plan;
  options: CheckOptions & { timeout: number };
  packed: Packed;
  consumer: Consumer;
  /** A second consumer, who has none of the optional peers. Undefined if there are none. */
  bare?: Consumer;
  subpaths: Subpath[];
  code: PackedCode;
}
