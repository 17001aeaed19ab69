import { sum } from '../src';

test('adds two numbers', () => {
  expect(sum(1, 2)).toBe(3);
});
