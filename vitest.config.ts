import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

// The limits only end a hung run: a cold cache means compiling hardware first.
const patience = (minutes: number) => ({ testTimeout: minutes * 60_000, hookTimeout: minutes * 60_000 });

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'quick',
          include: ['test/**/*.test.ts', 'examples/vitest/*.test.ts'],
          // They need Node alone, so they must not find what `edf setup` has installed here.
          env: { EDF_DATA_DIR: join(tmpdir(), 'edf-hil-nothing-installed') },
          globalSetup: 'test/support/compile-first.ts',
          exclude: ['test/deep/**', 'test/outside/**'],
          ...patience(5),
        },
      },
      { test: { name: 'deep', include: ['test/deep/**/*.test.ts'], ...patience(40) } },
      { test: { name: 'outside', include: ['test/outside/**/*.test.ts'], ...patience(20) } },
    ],
  },
});
