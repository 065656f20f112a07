import { elementsOf, LEAST_ROOM } from '../caution.ts';
import { evaluateOperator } from '../ir/operators.ts';

class Bailed {
  constructor(bail) {
    this.bail = bail;
  }
}

/** Throws if the kernel breaks a promise that the back ends rely on. */
function demand(condition, promise) {
  if (!condition) throw new Error(`The kernel breaks its contract: ${promise}.`);
}

function run(routine, args, machine) {
  const values = new Map(routine.params.map((param, at) => [param, args[at]]));
  const read = (value) => {
    demand(value.constant !== undefined || values.has(value), 'a value is defined before its use');
    return value.constant ?? values.get(value);
  };
  const pass = ({ label, args: operands }) => {
    demand(
      label.params.every((param, at) => param.type === operands[at].type),
      'arguments have the types of their params',
    );
    const results = operands.map(read);
    for (const [at, param] of label.params.entries()) values.set(param, results[at]);
    return label;
  };

  function simple(instruction) {
    const [a, b] = instruction.args.map(read);
    const { table, memory, source, result, operator } = instruction;
    switch (instruction.kind) {
      case 'compute': {
        const types = instruction.args.slice(operator === 'select' ? 1 : 0).map((arg) => arg.type);
        demand(new Set(types).size === 1, `the operands of ${operator} have one type`);
        // Back ends may give anything here, so give something that would be noticed.
        if (operator === 'toInt' && (a | 0) !== a) return 0x12345678;
        return evaluateOperator(operator, result.type, instruction.args.map(read));
      }
      case 'policy':
        return machine.policy;
      case 'room':
        return machine.room;
      case 'replication':
        return (instruction.word === 'low' ? machine.replication : machine.replication / 2 ** 32) | 0;
      case 'lookup':
        demand(a in table.values, 'a table index is in range');
        return table.type === 'i32' ? table.values[a] | 0 : table.values[a];
      case 'load':
      case 'store':
        demand(a >= 0 && a < elementsOf(memory, machine.room), 'an address is in range');
        if (instruction.kind === 'load') return machine.memories.get(memory)[a] ?? 0x7654321;
        demand(instruction.args[1].type === memory.type, "a stored value has its memory's type");
        machine.memories.get(memory)[a] = b;
        return undefined;
      case 'draw': {
        demand(a >= 0 && a < source.count, 'a stream is within its source');
        const word = machine.nextWord(source.first + a) | 0;
        return source.variate ? run(source.variate, [word], machine)[0] : word;
      }
      case 'check':
        if (!a) throw new Bailed(instruction.bail);
        return undefined;
      default:
        demand(instruction.args[1].type === 'f64' && !Number.isNaN(b), 'an output is a double and not NaN');
        machine.columns[a] = b;
        return undefined;
    }
  }

  /** Returns the label that the body jumps to. */
  function body({ instructions, ending }) {
    for (const instruction of instructions) {
      if (instruction.kind === 'block') {
        const label = body(instruction.body);
        if (label !== instruction.label) return label;
      } else values.set(instruction.result, simple(instruction));
    }
    if (ending.kind === 'fail') throw new Bailed('fault');
    if (ending.kind === 'branch') return body(read(ending.condition) ? ending.yes : ending.no);
    let label = pass(ending);
    while (ending.kind === 'loop' && label === ending.label) {
      if (ending.counted && --machine.steps < 0) throw new Bailed('too many steps');
      label = body(ending.body);
    }
    return label;
  }

  body(routine.body);
  return routine.exit.params.map(read);
}

/** Runs one replication of a kernel, slowly and to the letter. Gives its columns, or why it bailed. */
export function interpret(kernel, { policy, replication, nextWord, stepLimit, room = LEAST_ROOM }) {
  const memories = new Map(kernel.memories.map((memory) => [memory, []]));
  const machine = { policy, replication, nextWord, room, steps: stepLimit, memories, columns: [] };
  try {
    run(kernel.main, [], machine);
    return machine.columns;
  } catch (thrown) {
    if (thrown instanceof Bailed) return thrown.bail;
    throw thrown;
  }
}
