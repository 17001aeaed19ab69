/** Followed by an index into the module's references, it names a property of `import.meta`. */
export const PROPERTY = 'SHIPPED_URL_';

/** A relative address in `new URL(address, import.meta.url)` or `import.meta.resolve(address)`. */
export interface Reference {
  /** As it is written. Of a computed one, the start that is known. */
  address: string;
  isComputed: boolean;
  /** The absolute path of the module. */
  importer: string;
  /** Its place in the source, for warnings. */
  where: string;
}

export interface UrlsMeta {
  urls?: Reference[];
}
