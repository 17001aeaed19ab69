import { UserError } from '../../../base/errors';
import type { Project } from '../../../stages/project';

function isWebAddress(text: unknown): text is string {
  return typeof text === 'string' && /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);
}

/** The decoder's address, up to where the code goes. Empty if there is none. */
export function decoderUrl({ options: { extractErrors: given }, pkg: { homepage } }: Project): string {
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
  if (!isWebAddress(homepage)) return '';
  const { origin, pathname } = new URL(homepage);
  return `${origin}${pathname.replace(/\/([^/]*\.html?)?$/, '')}/errors/?code=`;
}
