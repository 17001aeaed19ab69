// This folder is on NODE_PATH, so that `@jest-environment jsdom` in a test file works where nothing is hoisted.
export { default, TestEnvironment } from 'jest-environment-jsdom';
