import type { Result } from '@samedice/sim';
import { judgedOutputs } from '@samedice/sim';
import type { Warning } from '@samedice/stats/doubts';
import type { Column, Study } from './study.ts';

/**
 * A result from before there were warnings has none, whatever it rests on. Its gravest faults show as intervals of
 * `lead` that have no width, or none beyond rounding.
 */
export function warningsIn({ warnings, policies }: Result, lead: Column): readonly Warning[] {
  if (warnings) return warnings;
  const isVoid = (policy: number, estimate?: { halfWidth: number | null }): boolean =>
    typeof estimate?.halfWidth === 'number' &&
    estimate.halfWidth <= 2 ** -46 * Math.abs(lead.cell(policy).mean);
  const means = [...policies.keys()].filter((policy) => isVoid(policy, lead.cell(policy)));
  const differences = [...policies.keys()].filter((policy) => isVoid(policy, lead.difference(policy)));
  if (means.length + differences.length === 0) return [];
  const message =
    `Some estimates of ${lead.name} never varied beyond rounding, so they may hide a rare event. The release that ` +
    'stored this result did not check for that. For what can be concluded, run samedice verify on it.';
  return [{ kind: 'never-varied', message, about: [{ output: lead.name, means, differences }] }];
}

/** Whether a warning is only about figures on which the page's conclusion does not rest. */
export function isAside(warning: Warning, { result, lead, leader }: Study): boolean {
  const judged = [lead.name, ...judgedOutputs(result)];
  const decides = leader !== undefined || result.choice !== undefined || result.frontier !== undefined;
  // A sweep's warning stands for all of its kind.
  return (result.scenarios ?? [{ ...result, warnings: [warning] }]).every(({ warnings = [], choice }) => {
    const open = choice && [...choice.contenders, ...[choice.nearest ?? []].flat()];
    const isOpen = (policy: number): boolean => open?.includes(policy) ?? true;
    return warnings
      .filter(({ kind }) => kind === warning.kind)
      .every(({ kind, about }) =>
        about?.every(({ output, means, differences }) =>
          judged.includes(output)
            ? ![...means, ...differences].some(isOpen)
            : decides || (kind === 'never-varied' && output.endsWith(']')),
        ),
      );
  });
}
