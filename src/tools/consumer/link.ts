import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Consumer } from './consumer';
import { runProbe } from './run-probe';

export interface Link {
  /** The packed file from which the specifier is resolved. */
  importer: string;
  specifier: string;
}

export interface LinkFailure {
  message: string;
  code?: string;
  stack?: string;
}

const PROGRAM = `import { writeFileSync } from 'node:fs';
export default async (urls, reportFile) => {
  const failures = [];
  for (const url of urls) {
    const error = await import(url).catch((thrown) => thrown);
    failures.push(error instanceof Error ? { message: error.message, code: error.code, stack: error.stack } : null);
  }
  writeFileSync(reportFile, JSON.stringify(failures));
};`;

/**
 * Has Node resolve, parse and link each import with all that it imports, and runs none of it: Node links a whole graph
 * before it runs the first module, and that one is ours, and throws. Gives what went wrong with each, if anything.
 */
export async function tryLinks(
  consumer: Consumer,
  links: readonly Link[],
  seconds: number,
): Promise<(LinkFailure | null)[]> {
  if (links.length === 0) return [];
  const write = (folder: string, text: string): string => {
    const file = path.join(folder, `.${randomUUID()}.mjs`);
    fs.writeFileSync(file, text);
    return pathToFileURL(file).href;
  };
  const { root, packageDir } = consumer;
  const urls = links.map(({ importer, specifier }) => {
    const imports = [write(root, 'throw null;'), specifier].map((one) => `import ${JSON.stringify(one)};`);
    return write(path.dirname(path.join(packageDir, importer)), imports.join('\n'));
  });
  const reportFile = path.join(root, `${randomUUID()}.json`);
  const [program, ...given] = [write(root, PROGRAM), urls, reportFile].map((one) => JSON.stringify(one));
  const specifier = write(root, `import link from ${program}; await link(${given.join(', ')});`);
  await runProbe(consumer, { specifier, loader: 'import', env: 'production', conditions: [], dom: false }, seconds);
  return fs.existsSync(reportFile) ? (JSON.parse(fs.readFileSync(reportFile, 'utf8')) as (LinkFailure | null)[]) : [];
}
