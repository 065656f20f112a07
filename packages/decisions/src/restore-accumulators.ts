/** Gives new accumulators the values of saved ones, which a checkpoint holds as plain records. */
export function restoreAccumulators(fresh: object, saved: object): void {
  for (const [name, value] of Object.entries(saved)) {
    const own = Reflect.get(fresh, name);
    if (typeof own === 'object' && !ArrayBuffer.isView(own)) restoreAccumulators(own, value);
    else Reflect.set(fresh, name, value);
  }
}
