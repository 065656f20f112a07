import { columnNames, type ExperimentPlan, fieldNames, type SampleSink } from '@samedice/sim';
import type { Batch } from '@samedice/sim/backend';
import { exact, policyCell, textCell, withScenario } from '../files/csv-cells.ts';
import { replaceFile } from '../files/replace-file.ts';

const CHUNK_LENGTH = 2 ** 16;

/** A name that two columns would share gets the prefix `policy.` or `output.`, until none is shared. */
function header(fields: readonly string[], columns: readonly string[]): string[] {
  const plain = ['replication', ...fields, ...columns];
  const uses = new Map<string, number>();
  for (const name of plain) uses.set(name, (uses.get(name) ?? 0) + 1);
  return plain.map((name, index) => {
    if (index === 0 || uses.get(name) === 1) return name;
    let unique = name;
    while (uses.has(unique)) unique = `${index <= fields.length ? 'policy' : 'output'}.${unique}`;
    uses.set(unique, 1);
    return unique;
  });
}

/** Writes one CSV row for each replication and policy, in that order. */
export async function writeSamples(plan: ExperimentPlan, path: string): Promise<SampleSink> {
  const { policyCount, columnCount } = plan;
  const rows = plan.policies.map((policy, at) =>
    withScenario(plan.scenarios?.[Math.floor(at / (plan.scenarioSize as number))].changes, policy),
  );
  const fields = fieldNames(rows);
  const policyCells = rows.map((policy) => {
    const values = new Map(Object.entries(policy));
    return fields.map((field) => `,${policyCell(values.get(field))}`).join('');
  });
  let chunk = `${header(fields, columnNames(plan.outputs)).map(textCell).join(',')}\n`;
  const file = await replaceFile(path);
  return {
    async add({ first, count }: Batch, outputs: Float64Array): Promise<void> {
      for (let offset = 0; offset < count; offset++) {
        const replication = exact(first + offset);
        for (let policy = 0; policy < policyCount; policy++) {
          chunk += replication + policyCells[policy];
          for (let column = 0; column < columnCount; column++) {
            chunk += `,${exact(outputs[(policy * columnCount + column) * count + offset])}`;
          }
          chunk += '\n';
          if (chunk.length < CHUNK_LENGTH) continue;
          await file.write(chunk);
          chunk = '';
        }
      }
    },
    async finish(): Promise<object> {
      await file.write(chunk);
      await file.commit();
      return {};
    },
    discard: file.discard,
  };
}
