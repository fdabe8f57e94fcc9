// What a loader needs of a linked program: 32 bits, the lowest byte first.

export interface ElfSymbol {
  name: string;
  address: number;
  size: number;
  kind: 'variable' | 'function' | 'other';
}

export interface Elf {
  /** From address 0, without what starts as zeros. */
  image: Buffer;
  symbols: ElfSymbol[];
}

const SYMBOL_TABLE = 2;
const NO_BITS = 8;
const ALLOCATED = 2;
const SYMBOL_BYTES = 16;
const KINDS: Record<number, ElfSymbol['kind']> = { 1: 'variable', 2: 'function' };

export function readElf(file: Buffer): Elf {
  const [first, stride, count] = [file.readUInt32LE(32), file.readUInt16LE(46), file.readUInt16LE(48)];
  const sections = Array.from({ length: count }, (_, index) => {
    const word = (at: number): number => file.readUInt32LE(first + index * stride + 4 * at);
    const bytes = word(1) === NO_BITS ? Buffer.alloc(0) : file.subarray(word(4), word(4) + word(5));
    return { type: word(1), flags: word(2), address: word(3), link: word(6), bytes };
  });

  const loaded = sections.filter(({ flags, bytes }) => flags & ALLOCATED && bytes.length > 0);
  const end = Math.max(0, ...loaded.map(({ address, bytes }) => address + bytes.length));
  const image = Buffer.alloc(4 * Math.ceil(end / 4));
  for (const { address, bytes } of loaded) bytes.copy(image, address);

  const symbols = sections
    .filter(({ type }) => type === SYMBOL_TABLE)
    .flatMap(({ bytes, link }) => {
      const names = sections[link]?.bytes ?? Buffer.alloc(1);
      return Array.from({ length: bytes.length / SYMBOL_BYTES }, (_, index): ElfSymbol => {
        const entry = bytes.subarray(index * SYMBOL_BYTES);
        const name = names.toString('utf8', entry.readUInt32LE(0), names.indexOf(0, entry.readUInt32LE(0)));
        const kind = KINDS[entry.readUInt8(12) & 15] ?? 'other';
        return { name, address: entry.readUInt32LE(4), size: entry.readUInt32LE(8), kind };
      });
    });
  return { image, symbols };
}
