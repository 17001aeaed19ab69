declare module 'babel-plugin-annotate-pure-calls' {
  export default function plugin(): { visitor: { 'CallExpression|NewExpression'(path: unknown): void } };
}

declare module 'babel-plugin-dev-expression' {
  import type { NodePath } from '@babel/core';

  export default function plugin(api: unknown): {
    visitor: { Identifier: { enter(path: NodePath): void }; CallExpression: { exit(path: NodePath): void } };
  };
}
