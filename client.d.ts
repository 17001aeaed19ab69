// Types for the files that tsx-pack can import. To use them, put this line in a .d.ts file in src:
//   /// <reference types="tsx-pack/client" />

declare module '*.css' {
  /** The class names of a CSS module. */
  const classes: { readonly [name: string]: string };
  export default classes;
}

declare module '*.pcss' {
  /** The class names of a CSS module. */
  const classes: { readonly [name: string]: string };
  export default classes;
}

declare module '*.scss' {
  /** The class names of a CSS module. */
  const classes: { readonly [name: string]: string };
  export default classes;
}

declare module '*.sass' {
  /** The class names of a CSS module. */
  const classes: { readonly [name: string]: string };
  export default classes;
}

declare module '*.less' {
  /** The class names of a CSS module. */
  const classes: { readonly [name: string]: string };
  export default classes;
}

declare module '*.apng' {
  const url: string;
  export default url;
}

declare module '*.avif' {
  const url: string;
  export default url;
}

declare module '*.bmp' {
  const url: string;
  export default url;
}

declare module '*.gif' {
  const url: string;
  export default url;
}

declare module '*.ico' {
  const url: string;
  export default url;
}

declare module '*.jpeg' {
  const url: string;
  export default url;
}

declare module '*.jpg' {
  const url: string;
  export default url;
}

declare module '*.png' {
  const url: string;
  export default url;
}

declare module '*.svg' {
  const url: string;
  export default url;
}

declare module '*.webp' {
  const url: string;
  export default url;
}

declare module '*.eot' {
  const url: string;
  export default url;
}

declare module '*.otf' {
  const url: string;
  export default url;
}

declare module '*.ttf' {
  const url: string;
  export default url;
}

declare module '*.woff' {
  const url: string;
  export default url;
}

declare module '*.woff2' {
  const url: string;
  export default url;
}

declare module '*?raw' {
  const text: string;
  export default text;
}

declare module '*?inline' {
  const text: string;
  export default text;
}
