/** Contents by path, relative to the package and with forward slashes. */
export type Files = Record<string, string>;

export type Manifest = Record<string, unknown>;
