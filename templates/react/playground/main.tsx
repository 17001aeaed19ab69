import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Counter } from '../src';

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <Counter label="Likes" />
  </StrictMode>,
);
