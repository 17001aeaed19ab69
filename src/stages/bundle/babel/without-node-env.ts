/** babel-plugin-dev-expression does nothing while the builder's own NODE_ENV is `test`, and the output must not depend on that. */
export function withoutNodeEnv(run: () => void): void {
  const saved = process.env.NODE_ENV;
  if (saved !== 'test') return run();
  delete process.env.NODE_ENV;
  try {
    run();
  } finally {
    process.env.NODE_ENV = saved;
  }
}
