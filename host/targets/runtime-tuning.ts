import { ToolError } from '../base/errors.ts';

/** Each adds a short cut at the start of a function of CXXRTL's runtime, and changes no result. */
const SHORT_CUTS: [opening: string, shortCut: string][] = [
  // Every RAM queues a write in every cycle, even with nothing enabled.
  [
    'void update(size_t index, const value<Width> &val, const value<Width> &mask, int priority = 0) {',
    'if (mask.is_zero()) return;',
  ],
  // The general form is a subtraction with carries.
  [
    'bool ucmp(const value<Bits> &other) const {',
    'if constexpr (chunks == 1) return data[0] < other.data[0];',
  ],
  // Of a wire; the first of that name. See wasm-design.h.
  [
    'bool commit(ObserverT &observer) {',
    'if constexpr (std::is_final_v<ObserverT>) return curr = next, false;',
  ],
];

/** For the cache's key. */
export const TUNING = JSON.stringify(SHORT_CUTS);

/** The version of Yosys is pinned, so its header is known. */
export function tuneRuntime(header: string): string {
  return SHORT_CUTS.reduce((text, [opening, shortCut]) => {
    if (!text.includes(opening))
      throw new ToolError(`this version of Yosys has another CXXRTL runtime: no "${opening}"`);
    return text.replace(opening, () => `${opening} ${shortCut}`);
  }, header);
}
