import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { isTypeScript } from '../../base/file-kinds';
import type { Examination } from './examination';
import { binsOf } from '../consumer/manifest';
import { onlyInDevelopment } from './install-scripts';
import type { Finding } from './types';

/** Whether each command could start. None is run: a command may do anything. */
export function checkBins(examination: Examination): Finding[] {
  const { folder, files, manifest } = examination.packed;
  return binsOf(manifest).flatMap(([command, file]): Finding[] => {
    if (!files.has(file)) return [];
    const report = (severity: Finding['severity'], problem: string, remedy: string): Finding[] => [
      { kind: 'bin', subject: command, severity, where: file, problem: `the command ${command} ${problem}`, remedy },
    ];
    const start = readFileSync(path.join(folder, file)).toString('latin1', 0, 512);
    if (start.startsWith('\xef\xbb\xbf#!')) {
      return report('error', 'has a byte-order mark before its shebang.', 'Save the file as UTF-8 without the mark.');
    }
    const isMachineCode = start.includes('\0');
    if (!start.startsWith('#!') && !isMachineCode) {
      return report('error', 'has no shebang, so it cannot be run.', 'Make #!/usr/bin/env node its first line.');
    }
    if (/^#![^\n]*\r\n/.test(start)) {
      return report(
        'error',
        'has a shebang that ends in CRLF, which fails on Linux and macOS.',
        'Save the file with LF line ends.',
      );
    }
    const [, runner = ''] = /^#!\s*\S*\/(?:env\s+(?:-\S+\s+)*)?([^\s/]+)(?!\S)/.exec(start) ?? [];
    const compile = 'Point "bin" at a built file that starts with #!/usr/bin/env node.';
    if (runner === 'node' && isTypeScript(file)) {
      return report('error', 'is a TypeScript source, which Node cannot run from a package.', compile);
    }
    // Whoever has one of these runtimes among the devDependencies has it there to pin its version.
    const name = /^(node|bun|deno)$/.test(runner) ? undefined : onlyInDevelopment(examination, runner);
    if (name) return report('error', `is run by ${runner}, but ${name} is among the devDependencies only.`, compile);
    if (process.platform === 'win32' || statSync(path.join(folder, file)).mode & 0o100) return [];
    // Package managers set the bit as they install, so only those who run the file from a checkout are hit.
    return report('warning', 'is not executable.', `Run chmod +x ${file}.`);
  });
}
