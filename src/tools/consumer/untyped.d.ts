declare module 'npm-packlist' {
  /** The part of an Arborist node that it reads. */
  export interface Tree {
    path: string;
    package: object;
    isProjectRoot: boolean;
    edgesOut: { get(name: string): { to: { path: string; target: Tree } } | undefined };
  }
  export default function packlist(tree: Tree, options: { prefix?: string; workspaces?: string[] }): Promise<string[]>;
}
