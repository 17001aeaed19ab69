// A program of its own. If the command is killed with no chance to tidy up, this ends its children and removes its
// temporary folder. Each line of input is `+pid` for a child that has started, or `-pid` for one that has ended.
import { rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { killGroup } from './kill-group';

const [, , folder] = process.argv;
const running = new Set<number>();

createInterface({ input: process.stdin })
  .on('line', (line) => (line.startsWith('+') ? running.add(Number(line)) : running.delete(-Number(line))))
  .on('close', () => {
    running.forEach(killGroup);
    if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  });
