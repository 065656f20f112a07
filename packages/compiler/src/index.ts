export {
  type Bindings,
  type CheckedRun,
  type CompiledModel,
  describeObstacle,
  type Optimisations,
  type OutputShape,
  type SourceFile,
  StepLimitError,
  StrayWriteError,
  StreamHandle,
  UnsupportedError,
} from './api.ts';
export { type Caution, elementsOf, firstCaution, LEAST_ROOM, MOST_ROOM, moreCautious } from './caution.ts';
export { compileModel, forgetCompilations } from './compile-model.ts';
export { evaluateOperator, type Operator } from './ir/operators.ts';
export { printRoutine } from './ir/print.ts';
export { tableValues } from './ir/table-values.ts';
export type {
  Bail,
  Block,
  Body,
  Branch,
  Ending,
  Instruction,
  Jump,
  Kernel,
  Label,
  Loop,
  Memory,
  Region,
  Routine,
  Simple,
  Source,
  Table,
  Type,
  Value,
} from './ir/types.ts';
export { bodiesOf, mapBodies, type Node, operandsOf, resultsOf, walk, walkNode } from './ir/walk.ts';
export { type OutputNode, outputName, outputTree } from './output-tree.ts';
export { makeResumable, type Resumable } from './passes/make-resumable.ts';
export { type Remembered, rememberDraws } from './passes/remember-draws.ts';
export { linkModule } from './source/link-module.ts';
export { type Environment, Lists, PartialModule } from './source/lists.ts';
export { isNameWrapper } from './source/name-wrappers.ts';
export {
  type AnyFunction,
  type ParsedFunction,
  parseCode,
  parseFunction,
  pathOf,
} from './source/parse-function.ts';
export type { Work } from './work.ts';
