// The parts of Vite's and Vitest's interfaces that we use. Neither package is ours to import.

export interface Loaded {
  code: string;
  map?: unknown;
}

export interface ViteConfig {
  root?: string;
  extends?: string | boolean;
  define?: Record<string, unknown>;
  plugins?: unknown[];
  test?: {
    name?: unknown;
    env?: Record<string, string>;
    includeSource?: string[];
    projects?: unknown;
    workspace?: unknown;
  };
}

export interface PluginContext {
  resolve(id: string, importer: string | undefined, options: object): Promise<{ id: string } | null>;
}

export interface Watcher {
  on(event: 'all', listener: (event: string, file: string) => void): void;
  emit(event: 'change', file: string): void;
}

export interface Plugin {
  name: string;
  enforce?: 'pre';
  apply?(): boolean;
  config?: { order: 'pre'; handler(config: ViteConfig): void | Promise<void> };
  configResolved?(config: { root: string; plugins: readonly { name: string }[] }): Promise<void>;
  configureServer?(server: { watcher: Watcher }): void;
  configureVitest?(context: { experimental_defineCacheKeyGenerator?(generate: () => false): void }): void;
  resolveId?(this: PluginContext, id: string, importer: string | undefined, options: object): Promise<unknown>;
  load?(id: string): Loaded | undefined;
}

export interface Task {
  name: string;
  type: string;
  result?: { state: string; errors?: unknown[] };
  tasks?: Task[];
}

export interface Vitest {
  config: { snapshotOptions: { updateSnapshot: string }; outputFile?: string | Record<string, string> };
  state: { getFiles(): (Task & { filepath: string })[] };
  start(filters: string[]): Promise<unknown>;
  shouldKeepServer(): boolean;
  close(): Promise<void>;
  exit(): Promise<void>;
}

export type Options = Record<string, unknown>;

/** `vitest/node`. */
export interface VitestApi {
  parseCLI(argv: string[]): { filter: string[]; options: Options };
  createVitest(mode: 'test', options: Options, vite: ViteConfig): Promise<Vitest>;
  startVitest(mode: 'test', filters: string[], options: Options, vite: ViteConfig): Promise<Vitest>;
}
