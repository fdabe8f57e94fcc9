import { TOOLSETS, type ToolsetName } from '../../toolchain/toolsets.ts';
import { defineCommand } from '../command.ts';
import { factLines } from '../terminal.ts';

const OUTCOMES = {
  installed: 'installed',
  present: 'installed already; nothing was downloaded',
  repaired: 'installed anew, since they were damaged',
};

export const setupCommand = defineCommand({
  usage: 'setup <tools>',
  summary: 'Download tools that npm lacks into your data folder; needs Python',
  options: (parser) =>
    parser
      .positional('tools', {
        choices: Object.keys(TOOLSETS) as ToolsetName[],
        demandOption: true,
        describe: Object.entries(TOOLSETS)
          .map(([name, { purpose }]) => `${name} is for ${purpose}`)
          .join('; '),
      })
      .example('$0 setup ecp5', 'Then: edf build --board ulx3s-25f')
      .example('$0 setup soc', 'Then: edf kernel examples/kernel/tasks.csv --until 100ms'),

  async run({ tools }, work) {
    const { installationOf } = await import('../../toolchain/installation.ts');
    const { setUp, setUpCompiler } = await import('../../operations/setup.ts');
    const result = await setUp(installationOf(tools), work);
    const compiler = tools === 'soc' ? await setUpCompiler(work) : undefined;
    const packages = Object.entries(result.packages).map((pin) => pin.join(' '));
    return {
      json: { tools, ...result, ...(compiler && { compiler }) },
      lines: factLines([
        ['Result', `the tools for ${TOOLSETS[tools].purpose} are ${OUTCOMES[result.outcome]}`],
        ['Packages', packages.join(', ')],
        ['Folder', result.folder],
        ...(compiler
          ? [
              [
                'Compiler',
                compiler.folder ? `${compiler.name}, in ${compiler.folder}` : `your ${compiler.name}`,
              ] as [string, string],
            ]
          : []),
      ]),
    };
  },
});
