import { join, resolve } from 'node:path';
import { BRIDGES, type BusName } from '../../firmware-protocol/buses.ts';
import { bridgedTop } from '../../firmware-protocol/generate/bridged-top.ts';
import { cHeader } from '../../firmware-protocol/generate/c-header.ts';
import { InputError } from '../base/errors.ts';
import { writeOutputs } from '../base/output-file.ts';
import type { WorkOptions } from '../base/work.ts';
import { FLOWS } from '../boards/flows.ts';
import { chooseVirtual, type VirtualRequest } from '../connection/target.ts';
import { codeOf, type DesignName, sourcesOf, wishboneTop } from '../designs/index.ts';
import { CORE_CODES } from '../designs/own-core.ts';
import type { Core } from '../hardware/core/core.ts';
import { checkPorts } from '../hardware/core/ports.ts';
import { BOARD_TOP, checkTakesCore, renamesOf, sourcesFor, topOf } from '../hardware/core/sources.ts';
import { standaloneFiles } from '../hardware/core/standalone.ts';
import { instancesIn, wordsIn } from '../hardware/core/verilog-text.ts';
import {
  type ExportFamily,
  inlineMacros,
  settled,
  standalone,
  withTimescale,
} from '../hardware/exported-verilog.ts';
import { describeHardware, type Hardware } from '../hardware/hardware.ts';
import { checkTwins } from '../hardware/twins.ts';
import type { Size } from '../model/window.ts';
import { cDriver } from '../toolchain/c-driver.ts';
import { coreFile } from '../toolchain/fusesoc.ts';
import { LITEX_FILE, litexModule } from '../toolchain/litex.ts';
import { loadSources, NEW_COPY, OLDER_COPY, type Sources } from '../toolchain/sources.ts';
import { runYosys } from '../toolchain/yosys.ts';

export interface ExportRequest {
  out: string;
  family: ExportFamily | undefined;
  bus: BusName | undefined;
  scheduler: VirtualRequest;
}

export interface Exported {
  /** The module with the bus. */
  top: string;
  /** The scheduler inside it. */
  core: string;
  /** Text by file name. */
  contents: Record<string, string>;
}

function setDefaults(text: string, hardware: Hardware): string {
  const { slots, timeBits } = hardware;
  return text
    .replace(/(parameter\s+DESIGN\s*=\s*)\d+/, `$1${codeOf(hardware)}`)
    .replace(/(parameter\s+SLOTS\s*=\s*)\d+/, `$1${slots}`)
    .replace(/(parameter\s+TIME_BITS\s*=\s*)\d+/, `$1${timeBits}`);
}

/** These modules of ours and all that they use, by file name. */
function withAllUsed(
  first: string[],
  sources: Sources,
  family: ExportFamily,
  hdl: string | undefined,
): Record<string, string> {
  const contents: Record<string, string> = {};
  // A set visits what is added while it is being walked.
  const modules = new Set(first);
  for (const module of modules) {
    const source = sources.files[`${module}.v`];
    if (source === undefined) throw new InputError(`holds no ${module}.v`, { file: hdl, advice: OLDER_COPY });
    const text = standalone(source, family, sources);
    contents[`${module}.v`] = text;
    for (const word of wordsIn(text)) if (`${word}.v` in sources.files) modules.add(word);
  }
  return contents;
}

/** The modules of ours that a user's core needs, in itself and around it. */
function usedBy(core: Core, sources: Sources, family: ExportFamily): string[] {
  const own = new Set(core.files.flatMap(({ modules }) => modules.map(({ name }) => name)));
  const used = core.files.flatMap(({ text }) => [...instancesIn(settled(text, family))]);
  return [
    `edf_${core.facts.kind}_port`,
    ...used.filter((name) => !own.has(name) && `${name}.v` in sources.files),
  ];
}

/** One scheduler's Verilog, C, FuseSoC core file and LiteX module, complete in themselves. */
export function exportedFiles(
  hardware: Hardware,
  family: ExportFamily = 'generic',
  hdl?: string,
  bus: BusName = 'wishbone',
  own?: Core,
): Exported {
  const sources = loadSources(hdl);
  let { top: list, core } = sourcesOf(hardware);
  const wishbone = wishboneTop(hardware);
  const bridge = bus === 'wishbone' ? undefined : BRIDGES[bus];
  const top = bridge ? wishbone.replace(/_wb$/, `_${bridge.ending}`) : wishbone;
  const first = [...(bridge ? [bridge.module] : []), ...(own ? usedBy(own, sources, family) : [wishbone])];
  const contents: Record<string, string> = {
    ...(bridge && { [`${top}.v`]: bridgedTop(top, bridge, { ...hardware, module: wishbone }) }),
    ...withAllUsed(first, sources, family, hdl),
  };
  if (own) {
    checkTakesCore(sources);
    const renames = renamesOf(own, (name) => name === wishbone || `${name}.v` in contents);
    const files = {
      [`${wishbone}.v`]: topOf(own, wishbone, renames),
      ...standaloneFiles(own, hardware, renames),
    };
    for (const [name, text] of Object.entries(files))
      contents[name] = inlineMacros(settled(text, family), sources);
    core = renames.get(core) ?? core;
  }
  for (const module of own ? [wishbone] : [wishbone, list, core])
    contents[`${module}.v`] = setDefaults(contents[`${module}.v`] as string, hardware);
  for (const [name, text] of Object.entries(contents)) contents[name] = withTimescale(text);
  contents['edf.h'] = cHeader(hardware, hardware.core && CORE_CODES[hardware.core.kind]);
  if (hardware.dispatcher) Object.assign(contents, cDriver(hardware));
  contents[`${top}.core`] = coreFile({
    top,
    description: `EDF scheduler: ${describeHardware(hardware)}`,
    files: Object.keys(contents),
    portable: family === 'generic',
  });
  contents[LITEX_FILE] = litexModule(wishbone, Object.keys(contents), hardware.dispatcher);
  return { top, core, contents };
}

/** Nothing is simulated or built here that would show a module to be missing. */
async function checkCore(
  core: Core,
  size: Size,
  { family, hdl }: { family: ExportFamily | undefined; hdl: string | undefined },
  signal?: AbortSignal,
): Promise<void> {
  await checkPorts(core, size, signal);
  const isIce40 = family === 'ice40';
  const script = [
    ...(isIce40 ? ['read_verilog -lib +/ice40/cells_sim.v'] : []),
    `hierarchy -check -top ${BOARD_TOP}`,
    'proc',
  ];
  const parameters = { SLOTS: size.slots, TIME_BITS: size.timeBits };
  const defines = isIce40 ? FLOWS.ice40.defines : [];
  await runYosys({ sources: sourcesFor({ hdl, core }), top: BOARD_TOP, parameters, defines, script }, signal);
}

export async function exportDesign(
  { out, family, bus = 'wishbone', scheduler }: ExportRequest,
  work: WorkOptions,
): Promise<
  Size & { design: DesignName; lean: boolean; bus: BusName; top: string; core: string; files: string[] }
> {
  const { hardware, hdl, core: own } = await chooseVirtual(scheduler);
  if (own) await checkCore(own, hardware, { family, hdl }, work.signal);
  const { design, slots, timeBits, lean } = hardware;
  const { top, core, contents } = exportedFiles(hardware, family, hdl, bus, own);
  if (hardware.dispatcher && !('edf_dispatch_meter.v' in contents))
    work.onWarning?.(
      `this dispatcher lacks the rules of isolation and the calls that came with them: the driver refuses those calls, and its admission promises less than docs/isolation.md says\n${NEW_COPY}`,
    );
  if (family === 'ice40') await checkTwins(hardware, sourcesFor({ hdl, core: own }), work);
  await writeOutputs(Object.entries(contents).map(([name, text]) => [join(out, name), text]));
  return {
    design,
    slots,
    timeBits,
    lean,
    bus,
    top,
    core,
    files: Object.keys(contents).map((name) => resolve(out, name)),
  };
}
