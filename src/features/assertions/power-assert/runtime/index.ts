// The other files here run inside the user's library: their functions are copied into it as text. So each function
// stands alone, uses no syntax newer than ES2015 (which is lowered further on demand), and needs no API newer than ES5.
import { drawDiagram } from './diagram';
import { diffStrings } from './diff';
import { createRecorder } from './recorder';
import { showValue } from './show';
import { widthOf } from './width';

export const RUNTIME_ID = '\0power-assert.js';

/** The declaration of a function `name(place, text)` that gives a `Recorder`. */
export function runtimeFunction(name: string, inJest: boolean): string {
  const tools = Object.entries({ drawDiagram, diffStrings, showValue, widthOf }).map(
    ([key, tool]) => `${key}: ${tool}`,
  );
  return `function ${name}(place, text) {\nreturn (${createRecorder})(place, text, ${inJest}, {\n${tools.join(',\n')}\n});\n}\n`;
}
