import { template, types as t, type NodePath } from '@babel/core';
import { inDevelopment } from '../calls/environment';
import { isInvariant, isInvariantPackage } from '../calls/origin';
import {
  callsIn,
  inspect,
  isCommonJs,
  isDiscarded,
  rewrite,
  type Call,
  type Program,
  type Rewritten,
} from '../calls/rewrite';
import type { Position } from '../calls/source-positions';
import { removeUnusedImports } from '../calls/unused-imports';
import { messageExpression, readMessage, type Message } from './message';

export interface ExtractSettings {
  codes: ReadonlyMap<string, number>;
  /** The specifiers by which this module imports errors/ErrorDev.js and errors/ErrorProd.js. */
  development: string;
  production: string;
}

export interface Extracted {
  result?: Rewritten;
  /** The calls that stay as they are. */
  skipped: { position: Position; reason: string }[];
}

/** Undefined for a call that is no `invariant`, or has no message. */
function messageOf(call: Call): Message | string | undefined {
  const [, text, ...printf] = call.node.arguments;
  return text && isInvariant(call) ? readMessage(text, printf) : undefined;
}

/** The messages of a module that can have a code, in the order of its text. */
export function messagesIn(code: string, file: string): string[] {
  const formats: string[] = [];
  inspect(code, file, (program) => {
    for (const message of callsIn(program).map(messageOf))
      if (typeof message === 'object') formats.push(message.format);
  });
  return formats;
}

/** What the new code refers to. Each is added to the module when it is first asked for. */
function references(program: Program): { maker(specifier: string, name: string): t.Expression; raise(): t.Expression } {
  const added = new Map<string, t.Identifier>();
  const add = (name: string, declare: (id: t.Identifier) => t.Statement): t.Expression => {
    const id = added.get(name) ?? program.scope.generateUidIdentifier(name);
    if (!added.has(name)) program.unshiftContainer('body', declare(id));
    added.set(name, id);
    return t.cloneNode(id);
  };
  return {
    maker: (specifier, name) =>
      isCommonJs(program)
        ? template.expression.ast`require(${t.stringLiteral(specifier)}).default`
        : add(name, (id) => t.importDeclaration([t.importDefaultSpecifier(id)], t.stringLiteral(specifier))),
    raise: () => add('raise', (id) => template.statement.ast`function ${id}(error) { throw error; }`),
  };
}

function replaceCall(call: Call, error: t.Expression, raise: () => t.Expression): void {
  const condition = call.node.arguments[0] as t.Expression;
  const statement: NodePath | null = call.parentPath;
  if (statement.isExpressionStatement()) {
    const failure = t.inherits(t.throwStatement(error), t.removeComments({ ...statement.node }));
    statement.replaceWith(t.ifStatement(t.unaryExpression('!', condition), t.blockStatement([failure])));
    return;
  }
  const checked = t.logicalExpression('||', condition, t.callExpression(raise(), [error]));
  if (isDiscarded(call)) call.replaceWith(checked);
  // Some `invariant`s return their condition, and some refuse to be called without a message.
  else call.node.arguments = [checked, t.stringLiteral('')];
}

/** Makes each `invariant` throw `ErrorDev(message)` in development, and `ErrorProd(code, ...values)` in production. */
export function extract(code: string, file: string, { codes, development, production }: ExtractSettings): Extracted {
  const skipped: Extracted['skipped'] = [];
  const result = rewrite(code, file, (program) => {
    const { maker, raise } = references(program);
    let changed = false;
    for (const call of callsIn(program)) {
      const message = messageOf(call);
      if (message === undefined) continue;
      const { loc } = call.node;
      const number = typeof message === 'object' ? codes.get(message.format) : undefined;
      if (typeof message === 'string' || number === undefined) {
        const reason = typeof message === 'string' ? message : 'a plugin or a macro made it';
        skipped.push({ position: loc?.start ?? { line: 1, column: 0 }, reason });
        continue;
      }
      const test = inDevelopment(call);
      const full = t.callExpression(maker(development, 'ErrorDev'), [messageExpression(message)]);
      const short = t.callExpression(maker(production, 'ErrorProd'), [t.numericLiteral(number), ...message.values]);
      replaceCall(call, t.conditionalExpression(test, { ...full, loc }, { ...short, loc }), raise);
      changed = true;
    }
    if (changed) removeUnusedImports(program, isInvariantPackage);
    return changed;
  });
  return { result, skipped };
}
