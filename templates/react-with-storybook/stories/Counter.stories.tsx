import type { Meta, StoryObj } from '@storybook/react-vite';
import { Counter } from '../src';

const meta = {
  title: 'Counter',
  component: Counter,
  args: { label: 'Likes' },
} satisfies Meta<typeof Counter>;

export default meta;

type Story = StoryObj<typeof meta>;

export const Default: Story = {};

export const InTens: Story = { args: { label: 'Points', step: 10 } };
