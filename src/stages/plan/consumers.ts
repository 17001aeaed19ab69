import { isRecord } from '../../base/read-text';
import { publishedManifest } from '../project/published-manifest';
import { resolveSubpath } from '../project/subpaths';
import type { PackageJson } from '../project/types';
import { isVariant, normalizePath, preferExports, variantsOf, type Target } from './targets';
import type { Consumer, Platform } from './types';

// Who will load a file that package.json names.

const IN_NODE = /^(node|node-addons|deno|bun|react-server)$/;
const OUTSIDE_NODE = /^(browser|worker|worklet|workerd|edge-light|netlify|fastly|react-native)$/;
const USUAL = /^(node|browser|development|production)$/;
const OPPOSITES = [
  ['node', 'browser'],
  ['development', 'production'],
];

/** Whether a condition tells where the code runs. */
export function isRuntime(condition: string): boolean {
  return IN_NODE.test(condition) || OUTSIDE_NODE.test(condition);
}

export function isCustom(condition: string): boolean {
  return !USUAL.test(condition);
}

/** The condition that cannot hold together with this one. */
export function oppositeOf(condition: string): string | undefined {
  return OPPOSITES.find((pair) => pair.includes(condition))?.find((other) => other !== condition);
}

export function isPossible(consumer: Consumer): boolean {
  return consumer.every((one) => !consumer.includes(oppositeOf(one) ?? ''));
}

/** For each path or package below a value of `exports` or `imports`, the conditions such as `browser` that lead to it. */
export function branchesOf(value: unknown, via: string[] = []): Consumer[] {
  if (Array.isArray(value)) return value.flatMap((item) => branchesOf(item, via));
  if (!isRecord(value)) return [via];
  return Object.entries(value).flatMap(([key, inner]) =>
    branchesOf(inner, isVariant(key) && !/^[.#]/.test(key) ? [...via, key] : via),
  );
}

export function distinctConsumers(consumers: readonly Consumer[]): Consumer[] {
  const sorted = consumers.map((consumer) => [...new Set(consumer)].sort());
  return [...new Map(sorted.map((consumer) => [consumer.join(), consumer])).values()];
}

export class Audience {
  readonly #pkg: PackageJson;
  /** What the `browser` field names. */
  readonly #forBrowsers: readonly Target[];

  /** `isScript` tells whether a target is built for a page to load as it is. */
  constructor(
    pkg: PackageJson,
    targets: readonly Target[],
    private readonly isScript: (target: Target) => boolean,
  ) {
    this.#pkg = publishedManifest(pkg);
    this.#forBrowsers = targets.filter(({ origin }) => origin === 'browser');
  }

  /** Whether a consumer is led to the target's file. It may `import` or `require`, unless its conditions say which. */
  loads(consumer: Consumer, target: Target): boolean {
    const { origin, key, conditions, path: file } = target;
    if (origin === 'bin') return consumer.includes('node');
    if (origin === 'browser') return consumer.includes('browser');
    if (consumer.includes('browser') && this.#isReplaced(target)) return false;
    if (origin !== 'exports' && origin !== 'imports') return true;
    const isSaid = consumer.includes('import') || consumer.includes('require');
    const kinds = isSaid
      ? [[]]
      : ['import', 'require'].map((kind) => [kind, ...conditions.filter((one) => !isVariant(one))]);
    return kinds.some((kind) => {
      const found = resolveSubpath(this.#pkg, key, [...consumer, ...kind]);
      return found !== undefined && normalizePath(found.target) === file;
    });
  }

  /** The platform to resolve a file's imports for: the usual one, unless another file serves that one. */
  platformOf(targets: readonly Target[], usual: 'node' | 'browser'): Platform {
    const serves = (platform: 'node' | 'browser'): boolean =>
      preferExports(targets).some((target) => {
        const runtimes = target.conditions.filter(isRuntime);
        const isOwn = runtimes.some((one) => IN_NODE.test(one));
        if (runtimes.length > 0 && isOwn !== (platform === 'node')) return false;
        if (isOwn) return true;
        // A file for workers is for browsers too, unless they have a file of their own.
        if (runtimes.length > 0) return !this.#hasOtherForBrowsers(target);
        return this.loads([platform, ...variantsOf(target)], target);
      });
    return [usual, oppositeOf(usual) as typeof usual].find(serves) ?? 'neutral';
  }

  /** The consumers that load a file, as far as the conditions of some branches can tell them apart. */
  consumersOf(targets: readonly Target[], branches: readonly Consumer[]): Consumer[] {
    const others = [[], ['node'], ['browser'], ...branches];
    if (targets.length === 0) return distinctConsumers(others.filter(isPossible));
    const consumers = preferExports(targets).flatMap((target) => {
      const own = target.origin === 'bin' ? ['node'] : variantsOf(target);
      // One that has come by `worker` or the like says where it runs. Only its environment is open.
      const isPlaced = target.origin === 'bin' || own.some(isCustom);
      return others
        .filter((other) => !isPlaced || other.every((one) => /^(development|production)$/.test(one)))
        .map((other) => [...own, ...other])
        .filter((consumer) => isPossible(consumer) && this.loads(consumer, target));
    });
    return distinctConsumers(consumers);
  }

  #hasOtherForBrowsers({ key, path: file, conditions }: Target): boolean {
    const found = resolveSubpath(this.#pkg, key, ['browser', conditions.includes('require') ? 'require' : 'import']);
    return found !== undefined && found.via.includes('browser') && normalizePath(found.target) !== file;
  }

  /** Whether the `browser` field gives browsers another file. Some bundlers prefer `module` to a script. */
  #isReplaced({ origin, path: file }: Target): boolean {
    return this.#forBrowsers.some((other) => {
      if (other.path === file) return false;
      if (other.replaces) return other.replaces.path === file;
      return origin === 'main' || (origin === 'module' && !this.isScript(other));
    });
  }
}
