/** A run of bits in a word or frame. */
export interface Field {
  readonly lsb: number;
  readonly width: number;
  readonly doc: string;
}

export type Fields = Readonly<Record<string, Field>>;

/** Named codes that a field can hold. */
export type Codes = Readonly<Record<string, { readonly code: number; readonly doc: string }>>;

export function field(lsb: number, width: number, doc: string): Field {
  return { lsb, width, doc };
}

function maskOf({ width }: Field): number {
  return 0xffffffff >>> (32 - width);
}

export function pack<F extends Fields>(fields: F, values: { [N in keyof F]?: number | boolean }): number {
  let word = 0;
  for (const name in values) {
    const part = fields[name] as Field;
    word |= (Number(values[name]) & maskOf(part)) << part.lsb;
  }
  return word >>> 0;
}

export function unpack<F extends Fields>(fields: F, word: number): Record<keyof F, number> {
  const values = {} as Record<keyof F, number>;
  for (const name in fields) {
    const part = fields[name] as Field;
    values[name] = ((word >>> part.lsb) & maskOf(part)) >>> 0;
  }
  return values;
}

export function nameOf<C extends Codes>(codes: C, code: number): keyof C | undefined {
  for (const name in codes) if (codes[name]?.code === code) return name;
  return undefined;
}
