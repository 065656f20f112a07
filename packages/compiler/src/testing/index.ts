export { Builder } from '../ir/builder.ts';
export { f64, i32, newLabel } from '../ir/values.ts';
export { NO_OPTIMISATIONS } from './harness.ts';
export { interpret } from './interpret.ts';
export { randomObjects, runOf } from './random-objects.ts';
export { RANDOM_PARAMS, RANDOM_POLICIES, randomProgram } from './random-program.ts';
export { randomReferences } from './random-references.ts';
export { SHOP_MODEL } from './shop-path.ts';
export { shrink } from './shrink.ts';
