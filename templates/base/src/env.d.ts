/** True in development and tests. Code behind it is left out of production builds. */
declare const __DEV__: boolean;
