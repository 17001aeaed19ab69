import { UserError } from '../../base/errors';
import { relativeTo } from '../../base/paths';

interface Claim {
  file: string;
  field: string;
  source: string;
}

/** macOS and Windows take names that differ in case, or in how an accent is encoded, for the same file. */
const keyOf = (file: string): string => file.normalize().toLowerCase();

/** The paths that the plan has given out. */
export class Claims {
  readonly #root: string;
  readonly #sources: Set<string>;
  readonly #claims = new Map<string, Claim>();

  constructor(root: string, sources: Iterable<string>) {
    this.#root = root;
    this.#sources = new Set([...sources].map(keyOf));
  }

  has(file: string): boolean {
    return this.#claims.has(keyOf(file));
  }

  /** Relative to the project. */
  paths(): string[] {
    return [...this.#claims.values()].map(({ file }) => relativeTo(this.#root, file));
  }

  add(claim: Claim): void {
    const earlier = this.#claims.get(keyOf(claim.file));
    const file = relativeTo(this.#root, claim.file);
    if (this.#sources.has(keyOf(claim.file))) {
      throw new UserError(
        file,
        `is a source, and ${this.#describe(claim)} would overwrite it.`,
        'Send the output elsewhere, such as dist/, in package.json or with --outDir.',
      );
    }
    if (earlier) {
      const [first, second] = [this.#describe(earlier), this.#describe(claim)];
      const problem =
        earlier.file === claim.file
          ? `${first} and ${second} would both be ${file}.`
          : `${first} is ${relativeTo(this.#root, earlier.file)} and ${second} is ${file}, which are one file on macOS and Windows.`;
      throw new UserError('package.json', problem, 'Give each its own path.');
    }
    this.#claims.set(keyOf(claim.file), claim);
  }

  #describe({ field, source }: Claim): string {
    return `the output of ${relativeTo(this.#root, source)} (${field})`;
  }
}
