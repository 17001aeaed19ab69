import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import type { BuildContext } from '../../stages/bundle/job/context';
import { isStylesheet } from '../../base/imported-files';
import { relativeTo } from '../../base/paths';
import { decodeText } from '../../base/read-text';

/** What `@charset` says, unless that is UTF-8 to a browser: it takes UTF-16 and unknown names for that too. */
function declaredDecoder(bytes: Buffer): InstanceType<typeof TextDecoder> | undefined {
  const label = /^@charset "([^"]*)";/.exec(bytes.toString('latin1', 0, 1024))?.[1];
  try {
    const decoder = label === undefined ? undefined : new TextDecoder(label);
    return decoder?.encoding.startsWith('utf-') ? undefined : decoder;
  } catch {
    return undefined;
  }
}

/** A stylesheet's text as a browser would decode it, or any other file's as UTF-8. Line ends become Unix ones. */
export function readInput({ project, addInput, warn }: BuildContext, file: string): string {
  addInput(file);
  const bytes = readFileSync(file);
  const decoder = isStylesheet(file) ? declaredDecoder(bytes) : undefined;
  // Without `stream`, some versions of Node take a short cut that loses the euro sign of Windows-1252.
  const text = decoder ? decoder.decode(bytes, { stream: true }) + decoder.decode() : decodeText(bytes);
  const lostAt = text.indexOf('\ufffd');
  if (lostAt >= 0 && !isUtf8(bytes)) {
    warn({
      where: `${relativeTo(project.root, file)}:${text.slice(0, lostAt).split('\n').length}`,
      problem: `is not ${decoder?.encoding ?? 'UTF-8'}, so some of its characters are lost.`,
      remedy: `Save it as UTF-8${isStylesheet(file) ? ', or start it with its encoding: @charset "iso-8859-1";' : '.'}`,
    });
  }
  return text.replaceAll('\r\n', '\n');
}
