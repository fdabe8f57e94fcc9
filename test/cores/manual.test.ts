// The pages about cores show what the starting cores truly do.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CORE_PORTS, PORT_VARIANTS } from '../../firmware-protocol/core-ports.ts';
import { OPCODES } from '../../firmware-protocol/registers.ts';
import { packagePath } from '../../host/base/paths.ts';
import { readCore } from '../../host/hardware/core/core.ts';
import { sourcesFor } from '../../host/hardware/core/sources.ts';
import { Simulation } from '../../host/targets/simulator/simulation.ts';
import { compileSimulation, flatten } from '../../host/targets/wasm-compiler.ts';
import { drawWaveform, EDITS, readWaveform, starterPath, starterText } from '../support/cores.ts';
import { edf, scratchFolder } from '../support/edf.ts';

const pageOf = (name) => readFileSync(packagePath('docs', name), 'utf8');
const _ = null;

test.each(['table', 'list'])('each port of a %s has a row, with its width', (kind) => {
  const [shared, table, list] = pageOf('core-ports.md').split(/^## A (?:table|list)$/m);
  const ports = Object.assign({}, CORE_PORTS[kind], ...PORT_VARIANTS[kind].map((variant) => variant.ports));
  const rows = [...(shared + { table, list }[kind]).matchAll(/^\| `(\w+_[io])` \| (.*?) \|/gm)];
  expect(Object.fromEntries(rows.map(([, name, width]) => [name, width]))).toEqual(ports);
});

/** Inputs have their levels; an output has 1 in each cycle in which it is to be shown. */
async function diagramOf(kind, rows) {
  const [top, sources] = [`my_${kind}`, sourcesFor({ core: readCore({ core: starterPath(kind) }) })];
  const design = { sources, top, parameters: { SLOTS: 4 }, script: flatten(top) };
  const simulation = new Simulation(await compileSimulation({ title: top, design }, {}));
  const { levels } = simulation;
  for (const level of [1, 0]) {
    levels[simulation.placeOf('rst_i')] = level;
    simulation.edge();
  }
  const shown = { cycle: [], ...JSON.parse(JSON.stringify(rows)) };
  for (const cycle of rows.start_i.keys()) {
    shown.cycle.push(cycle + 1);
    for (const [port, wanted] of Object.entries(rows)) {
      const level = wanted[cycle];
      if (port.endsWith('_o')) shown[port][cycle] = level && levels[simulation.placeOf(port)];
      else levels[simulation.placeOf(port)] = typeof level === 'string' ? ~level.slice(1) : (level ?? 0);
    }
    simulation.edge();
  }
  return drawWaveform(shown, (name) => CORE_PORTS[kind][name] !== '1');
}

const times = (count, level) => new Array(count).fill(level);

test('the waveform of a table is that of its starting core', async () => {
  const result = [...times(15, _), 1, 1, 1];
  const rows = {
    write_deadline_i: [1, 0, 1, ...times(15, 0)],
    write_work_i: [1, 0, 1, ...times(15, 0)],
    id_i: [0, _, 1, ...times(15, _)],
    deadline_i: [30, _, 12, ...times(15, _)],
    remaining_i: [19, _, 2, ...times(15, _)],
    active_i: [1, _, 1, ...times(15, _)],
    count_i: [_, _, _, _, ...times(12, 2), _, _],
    now_n_i: [_, _, _, _, ...times(12, '~10'), _, _],
    start_i: [...times(5, 0), 1, ...times(12, 0)],
    busy_o: times(18, 1),
    listed_o: result,
    next_o: result,
    feasible_o: result,
    position_i: [...times(15, _), 0, 1, _],
    position_id_o: [...times(16, _), 1, 1],
    position_late_o: [...times(16, _), 1, 1],
  };
  expect(pageOf('core-ports.md')).toContain(await diagramOf('table', rows));
});

test('and so is that of a list', async () => {
  const operand = (level) => [_, _, ...times(7, level), _, _];
  const result = [...times(8, _), 1, 1, 1];
  const rows = {
    start_i: [0, 0, 1, ...times(8, 0)],
    opcode_i: operand(OPCODES.activate.code),
    id_i: operand(2),
    deadline_i: [...times(9, 30), _, _],
    amount_i: operand(5),
    busy_o: times(11, 1),
    outcome_o: result,
    listed_o: result,
    has_next_o: result,
    next_o: result,
    feasible_o: result,
    position_i: [...times(9, _), 0, _],
    position_id_o: [...times(10, _), 1],
    task_i: [...times(9, _), 2, _],
    task_remaining_o: [...times(10, _), 1],
  };
  expect(pageOf('core-ports.md')).toContain(await diagramOf('list', rows));
});

test("the worked page's bug prints what the page shows, and has its waveform", async () => {
  const [cwd, page] = [scratchFolder(), pageOf('own-core.md')];
  expect(page).toContain(`\`${EDITS.strict[0]}\` to \`${EDITS.strict[1]}\``);
  writeFileSync(join(cwd, 'my_table.v'), starterText('table', EDITS.strict));
  const [, command, output] = /^\$ npx edf (regress .*--vcd .*)\n([\s\S]*?)```/m.exec(page);
  const { stdout } = await edf(command.split(' '), { cwd });
  const printed = stdout.replaceAll(`${cwd}/`, '.../').replaceAll("'", '');
  const { changesOf, at } = readWaveform(join(cwd, 'bug.vcd'));
  const [marked] = changesOf('first_difference').at(-1);
  const cycles = [-5, -4, -3, -2, -1, 0, 1].map((cycle) => marked + (cycle + 0.25) * (1000 / 12));
  const wide = ['row', 'finish', 'limit'];
  const rows = Object.fromEntries(
    ['start_i', 'busy_o', 'row', 'found', 'finish', 'limit', 'is_late', 'feasible_o', 'first_difference'].map(
      (name) => [
        name,
        cycles.map((time) => at(name === 'first_difference' ? name : `scheduler.core.${name}`, time)),
      ],
    ),
  );
  const untimed = (text) => text.replace(/at [\d,]+ ns/, '');
  for (const part of untimed(output).split('...\n')) expect(untimed(printed)).toContain(part);
  expect(page).toContain(drawWaveform(rows, (name) => wide.includes(name), 6));
});
