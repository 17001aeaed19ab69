import type { ModuleInfo } from 'rollup';

/** The `'use client'` or `'use server'` that a module starts with. */
export function directiveOf(info: ModuleInfo | null): string | undefined {
  return (info?.meta.directives as { boundary?: string } | undefined)?.boundary;
}
