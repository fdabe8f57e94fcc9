// Groups of values and stores as functions in WebAssembly's text format.
import type { Activity, Group } from './activity.ts';
import type { Store } from './circuit.ts';
import { bytesFor, COMPARISONS, isLoad, type Value } from './expressions.ts';
import { type Block, isLeaf, type Placement } from './placement.ts';

/** An engine's time to optimise a function grows faster than its length. */
const LINES_PER_FUNCTION = 750;

/** Lines that run together, or not at all. */
class Part {
  readonly lines: string[] = [];
  /** What it has in local variables, with the line that sets each. */
  readonly locals = new Map<Value, number>();
  /** Its group's bit, or nothing if it always runs. */
  readonly bit: bigint | undefined;

  constructor(bit: bigint | undefined) {
    this.bit = bit;
  }

  get text(): string {
    const text = this.lines.join('\n');
    if (this.bit === undefined) return text;
    return `local.get $awake i64.const ${this.bit} i64.and i64.const 0 i64.ne if\n${text}\nend`;
  }
}

export class FunctionWriter {
  readonly #parts: Part[] = [];
  readonly #sides: Placement['sides'];
  readonly #wokenBy: Activity['wokenBy'];
  readonly #allocate: () => number;
  /** Where a value waits for a later part, and stays while its own group sleeps. */
  readonly #spilled = new Map<Value, number>();

  constructor({ sides }: Placement, wokenBy: Activity['wokenBy'], allocate: () => number) {
    this.#sides = sides;
    this.#wokenBy = wokenBy;
    this.#allocate = allocate;
  }

  add(group: Group, bit?: bigint): void {
    const steps = this.#steps(group);
    for (const [at, step] of steps.entries()) {
      if (at === 0 || this.#part.lines.length > LINES_PER_FUNCTION) this.#parts.push(new Part(bit));
      step();
    }
  }

  /** To be called in turn. Each takes the groups woken so far and those awake now, and gives those woken. */
  functions(): string[] {
    const packed: Part[][] = [];
    let lines = Number.POSITIVE_INFINITY;
    for (const part of this.#parts) {
      lines += part.lines.length;
      if (lines > LINES_PER_FUNCTION) {
        packed.push([]);
        lines = part.lines.length;
      }
      packed.at(-1)?.push(part);
    }
    return packed.map((parts) =>
      [
        '(func (param $woken i64) (param $awake i64) (result i64)',
        ...parts.flatMap(({ locals }) =>
          [...locals.keys()].map(({ id, op }) => `(local $${id} ${COMPARISONS.has(op) ? 'i32' : 'i64'})`),
        ),
        ...parts.map(({ text }) => text),
        'local.get $woken)',
      ].join('\n'),
    );
  }

  get #part(): Part {
    return this.#parts.at(-1) as Part;
  }

  #emit(line: string): void {
    this.#part.lines.push(line);
  }

  /** A comparison's variable holds 32 bits, as the instruction gives them. */
  #wide(value: Value): string {
    return `local.get $${value.id}${COMPARISONS.has(value.op) ? ' i64.extend_i32_u' : ''}`;
  }

  #get(value: Value): string {
    if (value.op === 'const') return `i64.const ${value.literal}`;
    if (isLeaf(value)) return this.#instructions(value);
    if (this.#part.locals.has(value)) return this.#wide(value);
    let offset = this.#spilled.get(value);
    if (offset === undefined) {
      offset = this.#allocate();
      this.#spilled.set(value, offset);
      const maker = this.#parts.find(({ locals }) => locals.has(value)) as Part;
      // At once, or the engine holds all such values until the part ends, and runs out of registers.
      maker.lines[maker.locals.get(value) as number] += ` i32.const ${offset} ${this.#wide(value)} i64.store`;
    }
    return `i32.const ${offset} i64.load`;
  }

  #narrow(value: Value | undefined): string {
    if (value === undefined || value.op === 'const') return `i32.const ${value?.literal ?? 0}`;
    if (COMPARISONS.has(value.op) && this.#part.locals.has(value)) return `local.get $${value.id}`;
    return `${this.#get(value)} i32.wrap_i64`;
  }

  #test(value: Value): string {
    return value.width <= 32 ? this.#narrow(value) : `${this.#get(value)} i64.const 0 i64.ne`;
  }

  #instructions(value: Value): string {
    const { op, operands, literal } = value;
    if (isLoad(value)) return `${this.#narrow(operands[0])} i64.${op} offset=${literal}`;
    if (op !== 'select') return `${operands.map((operand) => this.#get(operand)).join(' ')} i64.${op}`;
    const [then, otherwise, condition] = operands as [Value, Value, Value];
    return `${this.#get(then)} ${this.#get(otherwise)} ${this.#test(condition)} select`;
  }

  #compute(value: Value): void {
    const sides = this.#sides.get(value);
    if (sides) {
      this.#emit(`${this.#test(value.operands[2] as Value)} if (result i64)`);
      for (const [at, side] of sides.entries()) {
        this.#run(side);
        this.#emit(`${this.#get(value.operands[at] as Value)} ${at === 0 ? 'else' : 'end'}`);
      }
    }
    this.#emit(`${sides ? '' : this.#instructions(value)} local.set $${value.id}`);
    this.#part.locals.set(value, this.#part.lines.length - 1);
  }

  #store({ offset, width, value, index, readAt }: Store): void {
    const bits = 8 * bytesFor(width);
    const [load, store] = bits === 64 ? ['load', 'store'] : [`load${bits}_u`, `store${bits}`];
    const readers = readAt === undefined ? 0n : this.#wokenBy(readAt);
    if (readers !== 0n) {
      const differs = `${this.#narrow(index)} i64.${load} offset=${offset} ${this.#get(value)} i64.ne`;
      this.#emit(
        `local.get $woken i64.const ${readers} i64.or local.get $woken ${differs} select local.set $woken`,
      );
    }
    this.#emit(`${this.#narrow(index)} ${this.#get(value)} i64.${store} offset=${offset}`);
  }

  #steps({ values, stores, guarded }: Group): (() => void)[] {
    return [
      ...values.map((value) => () => this.#compute(value)),
      ...stores.map((store) => () => this.#store(store)),
      ...guarded.map(([when, block]) => () => {
        this.#emit(`${this.#test(when)} if`);
        this.#run(block);
        this.#emit('end');
      }),
    ];
  }

  #run(block: Block): void {
    for (const step of this.#steps(block)) step();
  }
}
