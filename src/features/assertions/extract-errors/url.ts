import { UserError, type Warning } from '../../../base/errors';
import { isRecord } from '../../../base/read-text';
import type { Project } from '../../../stages/project';

/** Sites that show a project in pages of their own, and serve no page of its author's. Their subdomains count too. */
const SHOWCASES = [
  ...['github.com', 'githubusercontent.com', 'gitlab.com', 'bitbucket.org', 'codeberg.org', 'gitee.com', 'sr.ht'],
  ...['dev.azure.com', 'visualstudio.com', 'npmjs.com', 'npmjs.org', 'npm.im', 'npmx.dev', 'yarnpkg.com', 'jsr.io'],
  ...['socket.dev', 'libraries.io', 'bundlephobia.com', 'jsdocs.io', 'jsdelivr.com', 'deno.land'],
];

function isWebAddress(text: unknown): text is string {
  return typeof text === 'string' && /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);
}

/** The host of `repository`, in a URL or in git's `user@host:path`. */
function repositoryHost({ repository }: Project['pkg']): string | undefined {
  const address = isRecord(repository) ? repository.url : repository;
  return /^(?:[\w+]+:\/\/)?(?:[^@/]+@)?([^:/]+\.[^:/]+)[:/]/.exec(String(address))?.[1]?.toLowerCase();
}

/** Whether the address shows a repository or a package, so that errors/index.html cannot be served below it. */
function isShowcase(address: string, pkg: Project['pkg']): boolean {
  const { hostname, pathname, hash } = new URL(address);
  return (
    SHOWCASES.some((site) => hostname === site || hostname.endsWith(`.${site}`)) ||
    // The rest finds a company's own server.
    hostname === repositoryHost(pkg) ||
    /^#readme$/i.test(hash) ||
    /\.(md|git)$|\/(-\/)?(tree|blob)\/(main|master|HEAD)(\/|$)/i.test(pathname)
  );
}

/** The decoder's address, up to where the code goes. Empty if there is none. */
export function decoderUrl({ options: { extractErrors: given }, pkg }: Project): string {
  if (typeof given === 'string') {
    if (!isWebAddress(given)) {
      throw new UserError(
        'extractErrors',
        `"${given}" is not a web address.`,
        'Give the address at which you host errors/index.html, such as https://example.com/errors/, or no value.',
      );
    }
    // tsdx's form: https://example.com/decoder?invariant=
    return given.endsWith('=') ? given : `${given}${given.includes('?') ? '&' : '?'}code=`;
  }
  if (!isWebAddress(pkg.homepage) || isShowcase(pkg.homepage, pkg)) return '';
  const { origin, pathname } = new URL(pkg.homepage);
  return `${origin}${pathname.replace(/\/([^/]*\.html?)?$/, '')}/errors/?code=`;
}

/** Tells of an address at which the decoder cannot be. */
export function addressWarning({ options: { extractErrors: given }, pkg }: Project): Warning | undefined {
  const remedy = 'Put errors/index.html on a web site, and give its address as --extractErrors=<address>.';
  if (isWebAddress(given)) {
    // Any other page there, such as a list of the codes, may be meant.
    const isDead = isShowcase(given, pkg) && /\/errors(\/|\/index\.html)?$/.test(new URL(given).pathname);
    return isDead ? { where: 'extractErrors', problem: `${given} cannot serve the decoder.`, remedy } : undefined;
  }
  if (!isWebAddress(pkg.homepage) || !isShowcase(pkg.homepage, pkg)) return undefined;
  const problem = `error codes link nowhere, as the "homepage" ${pkg.homepage} cannot serve the decoder.`;
  return { where: 'package.json', problem, remedy };
}
