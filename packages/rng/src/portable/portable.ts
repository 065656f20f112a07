/** Lists the outside names that a function refers to, as in `() => ({ helper, RATE })`. */
export type Uses = () => Record<string, unknown>;

/** What the compiler needs to know about a function besides its source. */
export interface Linkage {
  readonly uses: Uses;
  /** Library code: pure, with bounded loops and exactly specified arithmetic. `inlined` code cannot be run as it is. */
  readonly library: boolean | 'inlined';
}

/** The property that holds a function's `Linkage`. Registered, so that two copies of the library agree. */
export const LINKAGE: unique symbol = /* @__PURE__ */ Symbol.for('samedice.linkage');

/**
 * Marks a library function as written in the model language. JavaScript runs it untouched, and the
 * compiler reads its source, so `uses` must list every outside name in it and in the unmarked helpers
 * that `uses` lists. Names inside a `throw` are exempt. Annotate each call as pure, for tree shaking.
 */
export function portable<F extends (...args: never[]) => unknown>(fn: F, uses: Uses = () => ({})): F {
  return Object.defineProperty(fn, LINKAGE, { value: { uses, library: true } satisfies Linkage });
}

/** The property that holds the twin of a function that is not itself written in the model language. */
export const MODEL_FORM: unique symbol = /* @__PURE__ */ Symbol.for('samedice.modelForm');

/** Has the compiler read `twin`, a portable function that gives the same bits, in place of `fn`. */
export function withModelForm<F extends (...args: never[]) => unknown>(fn: F, twin: F): F {
  return Object.defineProperty(fn, MODEL_FORM, { value: twin });
}

/**
 * Gives the object, and says that the model reads what it keeps only on demand. That counts whether or not the call runs.
 * A bundler would remove the call if the body were empty or only returned its argument.
 */
export function demand<Holder extends object>(object: Holder): Holder {
  return Object(object);
}

/** False if the compiler finds that nothing calls `demand` for the object, which can then skip work that nobody would see. */
export function isDemanded(_object: object): boolean {
  return true;
}
