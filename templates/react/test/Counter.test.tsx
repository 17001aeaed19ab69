import { fireEvent, render, screen } from '@testing-library/react';
import { Counter } from '../src';

test('counts clicks', () => {
  render(<Counter label="Likes" step={2} />);
  fireEvent.click(screen.getByRole('button'));
  expect(screen.getByRole('button').textContent).toBe('Likes: 2');
});
