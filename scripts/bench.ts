// `npm run bench`: measures every figure that the docs give, and writes docs/benchmarks.md.
// The first run places about 120 builds, which takes most of an hour on two cores. They are cached.
import { availableParallelism, cpus } from 'node:os';
import { writeOutput } from '../host/base/output-file.ts';
import { packagePath } from '../host/base/paths.ts';
import { isInstalled } from '../host/toolchain/native-tool.ts';
import { measureHardware } from './bench/hardware.ts';
import { benchmarkFiles } from './bench/page.ts';
import { measureSoftware } from './bench/software.ts';
import { measureToolkit } from './bench/toolkit.ts';

const missing = ['verilator', 'make', 'g++', 'arm-none-eabi-gcc'].filter((tool) => !isInstalled(tool));
if (missing.length > 0) {
  console.error(`The benchmark needs ${missing.join(', ')}; see docs/development.md.`);
  process.exit(1);
}

async function step<T>(what: string, measure: () => Promise<T>): Promise<T> {
  console.error(`Measuring ${what}...`);
  return measure();
}

const figures = {
  software: await step('software', measureSoftware),
  toolkit: await step('the toolkit', measureToolkit),
  hardware: await step('hardware', measureHardware),
  machine: `${availableParallelism()} cores (${cpus()[0]?.model.trim()}) and Node ${process.versions.node}`,
};
for (const [path, text] of Object.entries(benchmarkFiles(figures))) {
  await writeOutput(packagePath(path), text);
  console.log(`Wrote ${path}`);
}
