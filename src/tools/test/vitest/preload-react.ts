// Preloaded into Vitest's workers under `--dist`. Node loads packages there, so no plugin sees them.
import Module from 'node:module';
import { developmentReact } from '../settings/development-react';

const prototype = Module.prototype as unknown as { _compile(code: string, file: string, ...rest: unknown[]): unknown };
const compile = prototype._compile;

prototype._compile = function (code, file, ...rest) {
  return compile.call(this, developmentReact(code, file) ?? code, file, ...rest);
};
