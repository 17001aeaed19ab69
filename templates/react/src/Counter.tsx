'use client';
import { useState, type ReactElement } from 'react';

export interface CounterProps {
  /** What is being counted. */
  label: string;
  /** How much each click adds. */
  step?: number;
}

/** A button that counts its clicks. */
export function Counter({ label, step = 1 }: CounterProps): ReactElement {
  const [count, setCount] = useState(0);
  if (__DEV__ && step === 0) {
    console.warn('A Counter with a step of 0 never changes.');
  }
  return (
    <button type="button" onClick={() => setCount(count + step)}>
      {label}: {count}
    </button>
  );
}
