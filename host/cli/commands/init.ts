import { join } from 'node:path';
import { defineCommand } from '../command.ts';
import { shellLine } from '../terminal.ts';

export const initCommand = defineCommand({
  usage: 'init [folder]',
  summary: 'Copy the Verilog and the examples into a folder, to edit them',
  options: (parser) =>
    parser
      .positional('folder', { type: 'string', default: '.', describe: 'Gets hdl/ and examples/' })
      .example('$0 init work', 'Then: edf regress --hdl work/hdl'),

  async run({ folder }) {
    const { initWorkspace } = await import('../../operations/init.ts');
    const copies = await initWorkspace(folder);
    const next = [
      ['schedule', join(folder, 'examples', 'jobs.csv')],
      ['regress', '--hdl', join(folder, 'hdl')],
      ['setup', 'soc'],
      ['exec', join(folder, 'examples', 'threads.c'), '--until', '50ms'],
    ];
    return {
      json: copies,
      lines: [
        'Copied the Verilog and the examples. Try:',
        ...next.map((words) => `  ${shellLine(['edf', ...words])}`),
      ],
    };
  },
});
