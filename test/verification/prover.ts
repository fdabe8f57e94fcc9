// Yosys turns a harness and the design into an and-inverter graph, and ABC or CaDiCaL decides it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ToolError } from '../../host/base/errors.ts';
import { packagePath } from '../../host/base/paths.ts';
import { inScratchFolder, lastLines, runChecked, runNative } from '../../host/toolchain/native-tool.ts';
import { loadSources, type Sources } from '../../host/toolchain/sources.ts';
import { outputBytes } from '../../host/toolchain/wasm-tool.ts';
import { runYosys } from '../../host/toolchain/yosys.ts';
import { edited, type Fault, type Proof } from './proofs/proof.ts';

/** How far a fault's effect or a cover goal is looked for. */
const SEARCH_CYCLES = 200;

/** A SAT solver's exit codes. */
const [SATISFIABLE, UNSATISFIABLE] = [10, 20];

/** Each output is a failing assertion. */
interface Graph {
  aiger: Buffer;
  labels: string[];
}

/** Yosys has no hierarchical names, but `flatten` joins a wire marked `hierconn` to the one of that name. */
function probeText({ probes = [], cycles }: Proof): string {
  return probes
    .map(([wire, width, signal], index) => {
      const probe = `(* hierconn *) wire [${width - 1}:0] \\${signal} ;\n`;
      if (cycles === undefined) return `${probe}assign ${wire} = \\${signal} ;\n`;
      return `${probe}reg [${width - 1}:0] kept${index};
always @(posedge clk) if (!over) kept${index} <= \\${signal} ;
assign ${wire} = begun ? kept${index} : \\${signal} ;\n`;
    })
    .join('');
}

function harnessFiles({ harness, helpers = [] }: Proof): Record<string, string> {
  const folder = packagePath('test', 'formal');
  const modules = [harness, ...helpers].map((module) => `${module}.v`);
  const names = readdirSync(folder).filter((name) => modules.includes(name) || !name.endsWith('.v'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

/** A module of the harness stands in for the design's module of that name. */
function withoutReplaced(sources: Sources, harness: Record<string, string>): Sources {
  const modules = Object.values(harness)
    .join('\n')
    .matchAll(/^module (\w+)/gm);
  const replaced = [...modules].map(([, module]) => `${module}.v`);
  const kept = Object.entries(sources.files).filter(([name]) => !replaced.includes(name));
  return { ...sources, files: Object.fromEntries(kept) };
}

/** Yosys commands that turn the design's statements into one question for the solver. */
type Question = string[];

const EVERY_ASSERTION: Question = ['chformal -cover -remove'];

/** From any state at all: if every assertion held for `depth` cycles, do they hold in the next? */
function inductionStep(depth: number): Question {
  return [
    ...EVERY_ASSERTION,
    'setattr -unset init',
    `techmap -autoproc -max_iter 1 -D DEPTH=${depth} -map induction_step.map`,
  ];
}

/** Just the assertions or cover goals with these labels, in any instance. */
function only(labels: string[]): Question {
  const named = (label: string): string => `c:${label} c:*.${label} %u`;
  return [
    ...labels.map((label) => `select -assert-any ${named(label)} t:$assert t:$cover %u %i`),
    `chformal -assert -cover -remove c:* ${labels.map((label) => `${named(label)} %d`).join(' ')}`,
    'techmap -map cover_goal.map',
  ];
}

const TO_AIGER = [
  'setundef -anyseq',
  'opt_expr -keepdc',
  'delete -output',
  'opt_clean -purge',
  'opt_merge -keepdc',
  'wreduce -keepdc',
  'techmap',
  'setundef -anyseq',
  'opt_expr -keepdc -mux_bool',
  'opt_clean -purge',
  'dffunmap',
  'aigmap',
];

/** One graph for each question. */
async function toGraphs<Questions extends Question[]>(
  proof: Proof,
  plain: Sources,
  questions: [...Questions],
): Promise<{ [Index in keyof Questions]: Graph }> {
  const { harness, parameters, assumes, reliesOn } = proof;
  const script = [
    `hierarchy -check -top ${harness}`,
    'proc',
    'setattr -mod -unset keep_hierarchy',
    'memory_collect',
    'memory_map',
    'flatten',
    'async2sync',
    'chformal -lower',
    ...(assumes ? [`chformal -assert2assume c:${assumes}.asks_*`] : []),
    ...(reliesOn ? [`chformal -assert2assume c:${reliesOn}.gives_*`] : []),
    'opt_clean',
    // This also notices a probe whose signal is gone.
    'check -assert',
    'design -save whole',
    ...questions.flatMap((question, index) => [
      'design -load whole',
      ...question,
      ...TO_AIGER,
      `write_aiger -zinit -ywmap ${index}.json ${index}.aig`,
    ]),
  ];
  const files = { ...harnessFiles(proof), 'probes.vh': probeText(proof) };
  const sources = withoutReplaced((await proof.prepare?.(plain)) ?? plain, files);
  const result = await runYosys({ sources, top: harness, parameters, defines: ['FORMAL'], script, files });
  return questions.map((_, index) => {
    const { asserts }: { asserts: string[][] } = JSON.parse(outputBytes(result, `${index}.json`).toString());
    return {
      aiger: outputBytes(result, `${index}.aig`),
      labels: asserts.map((path) => path.join('.').split(/[.\\]/).at(-1) as string),
    };
  }) as { [Index in keyof Questions]: Graph };
}

/** `fold` makes the assumptions part of each output. Gives the labels that fail, or none if `holds` is said. */
async function solve({ aiger, labels }: Graph, commands: string, holds: RegExp): Promise<string[]> {
  const log = await inScratchFolder({ 'proof.aig': aiger }, (cwd) =>
    runChecked('yosys-abc', ['-c', `read proof.aig; fold; strash; ${commands}`], { cwd }),
  );
  const failed = [...log.matchAll(/Output +(\d+) .*was (?:trivially )?asserted in frame/g)];
  if (failed.length === 0 && !holds.test(log)) throw new ToolError(`ABC gave no verdict:\n${lastLines(log)}`);
  return failed.map(([, output]) => labels[Number(output)] as string);
}

function search(graph: Graph, cycles: number, flags = ''): Promise<string[]> {
  const holds = new RegExp(`No output asserted in ${cycles} frames|Explored all reachable states`);
  return solve(graph, `dc2; bmc3 -g -F ${cycles} ${flags}`, holds);
}

/** CaDiCaL is several times quicker than ABC's own solvers at showing that nothing fails. */
async function failureWithin(graph: Graph, cycles: number): Promise<string | undefined> {
  const unroll = `read proof.aig; fold; strash; dc2; frames -F ${cycles} -i; orpos; strash; &get; &write_cnf proof.cnf`;
  const { code, log } = await inScratchFolder({ 'proof.aig': graph.aiger }, async (cwd) => {
    await runChecked('yosys-abc', ['-c', unroll], { cwd });
    return runNative('cadical', ['-q', '-n', 'proof.cnf'], { cwd });
  });
  if (code === UNSATISFIABLE) return undefined;
  const [label] = code === SATISFIABLE ? await search(graph, cycles) : [];
  if (label === undefined) throw new ToolError(`CaDiCaL gave no verdict that ABC shares:\n${lastLines(log)}`);
  return label;
}

/** Proves every assertion for all time. Gives what failed, or undefined. */
export async function prove(proof: Proof, sources = loadSources()): Promise<string | undefined> {
  const { depth, cycles } = proof;
  if (cycles !== undefined) {
    const [whole] = await toGraphs(proof, sources, [EVERY_ASSERTION]);
    return failureWithin(whole, cycles);
  }
  if (depth === undefined) {
    const [whole] = await toGraphs(proof, sources, [EVERY_ASSERTION]);
    return (await solve(whole, 'scorr -F 3; dc2; pdr -nc', /Property proved/))[0];
  }
  const [base, step] = await toGraphs(proof, sources, [EVERY_ASSERTION, inductionStep(depth)]);
  const inBase = await failureWithin(base, depth);
  if (inBase !== undefined) return inBase;
  const inStep = await failureWithin(step, depth + 1);
  return inStep && `${inStep}, in the induction step`;
}

/** The goals that no run reaches. */
export async function missedGoals(proof: Proof): Promise<string[]> {
  const { goals = [] } = proof;
  if (goals.length === 0) return [];
  const [graph] = await toGraphs(proof, loadSources(), [only(goals)]);
  const reached = await search(graph, proof.cycles ?? SEARCH_CYCLES, '-a');
  return goals.filter((goal) => !reached.includes(goal));
}

/** Plants the fault, and gives the label that then fails. Every other assertion is taken out first. */
export async function refute(proof: Proof, fault: Fault): Promise<string | undefined> {
  const start = proof.searchesFromAnywhere ? inductionStep(proof.depth ?? 1) : [];
  const [graph] = await toGraphs(proof, edited(loadSources(), fault), [[...start, ...only([fault.breaks])]]);
  return (await search(graph, proof.cycles ?? SEARCH_CYCLES))[0];
}
