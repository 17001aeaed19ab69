// This folder is on NODE_PATH, so that `@jest-environment jsdom` in a test file works where nothing is hoisted.
export { default } from 'jest-environment-jsdom';
