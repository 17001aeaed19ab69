import fs from 'node:fs';
import { shared } from './support';

export default function tearDown() {
  fs.rmSync(shared(), { recursive: true, force: true, maxRetries: 3 });
}
