import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsdown';
import { codeHash, MAKERS } from './host/toolchain/code-hash.ts';

const quiet = { checks: { pluginTimings: false } } as const;
const hashes = Object.fromEntries(Object.values(MAKERS).map((file) => [file, codeHash(file)]));
const define = { BUNDLED_HASHES: JSON.stringify(hashes) };
const common = { ...quiet, define, platform: 'node', target: 'node20', fixedExtension: false } as const;

/** Loading many small files is slow, so each of these is bundled with all its imports that no earlier one has. */
const CHUNKS = {
  // All that the tools' worker shares with the commands.
  errors: /host.base.errors\.ts$/,
  commands: /host.cli.(parser|commands.index)\.ts$/,
  input: /host.input.read-(jobs|tasks)\.ts$/,
  board: /host.connection.session\.ts$/,
};
const groups = Object.entries(CHUNKS).map(([name, test]) => ({ name, test }));

export default defineConfig([
  {
    ...common,
    entry: { edf: 'host/cli/start.ts', 'tool-worker': 'host/toolchain/tool-worker.ts' },
    alias: { 'string-width': fileURLToPath(new URL('host/cli/help-width.ts', import.meta.url)) },
    minify: { mangle: false, compress: true },
    outputOptions: { chunkFileNames: 'cli/[name]-[hash].js', codeSplitting: { groups } },
    // Finding and loading these file by file would take longer than a warm `edf schedule` itself.
    deps: {
      alwaysBundle: [
        /^(yargs|csv-parse|fraction\.js|tinyqueue|crc-32|env-paths|which|@serialport\/(stream|parser-byte-length))(\/|$)/,
      ],
      onlyBundle: false,
    },
    dts: false,
  },
  {
    ...common,
    entry: { index: 'host/library/index.ts', model: 'host/library/model.ts' },
    outputOptions: { chunkFileNames: 'library/[name]-[hash].js' },
    // `edf-hil/model` loads no package.
    deps: { alwaysBundle: ['fraction.js', 'tinyqueue'], onlyBundle: false },
    dts: true,
  },
  {
    entry: { 'report-page': 'host/report/page/main.ts' },
    platform: 'browser',
    format: 'iife',
    minify: true,
    banner:
      '/*! Includes Observable Plot (copyright Observable, Inc.) and D3 (copyright Mike Bostock), both under the ISC licence. */',
    deps: { alwaysBundle: [/./], onlyBundle: false },
    dts: false,
    ...quiet,
  },
]);
