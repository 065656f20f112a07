import { axisOver, type Fields, fieldsOf, levelsOf, membersOfPlane, withParts } from '@samedice/report/plane';
import type { GridPolicies } from '@samedice/sim';
import type { Surface } from '../terminal/heat-map.ts';
import { label, type Series } from './series.ts';

export interface GridView {
  readonly surface: Surface;
  /** In a grid of more than two dimensions, the other fields, held at the marked policy's values. */
  readonly held: Fields;
}

/** The plane of the grid's first two varying fields, through the marked policy. Undefined if it has fewer. */
export function gridView(
  whole: readonly Fields[],
  grid: GridPolicies,
  { statistics, notation }: Series,
  marked: number | undefined,
): GridView | undefined {
  const policies = whole.map((policy) => withParts(policy, grid.fields));
  const points = grid.members.map((index) => policies[index]);
  const varying = grid.fields.filter((field) => levelsOf(points, field).length > 1);
  if (varying.length < 2) return undefined;
  const [rowName, columnName, ...others] = varying;
  const anchor = marked !== undefined && grid.members.includes(marked) ? policies[marked] : points[0];
  const [rows, columns] = [rowName, columnName].map((field) =>
    axisOver(policies, field, levelsOf(points, field)),
  );
  const held = fieldsOf(anchor, others);

  const cells = new Map<number, number>();
  let markedCell: Surface['marked'];
  let widest = 0;
  for (const index of membersOfPlane(policies, grid.members, [rows, columns], held)) {
    const [row, column] = [rows, columns].map((axis) => axis.positionOf(index) as number);
    cells.set(row * columns.levels.length + column, statistics[index].mean);
    widest = Math.max(widest, statistics[index].halfWidth ?? 0);
    if (index === marked) markedCell = { row, column };
  }
  const largest = [...cells.values()].reduce(
    (most, mean) => (Number.isFinite(mean) ? Math.max(most, Math.abs(mean)) : most),
    0,
  );
  return {
    held,
    surface: {
      rowName: label(rowName),
      columnName: label(columnName),
      rowLabels: rows.levels.map(label),
      columnLabels: columns.levels.map(label),
      valueAt: (row, column) => cells.get(row * columns.levels.length + column),
      marked: markedCell,
      // With no interval, four significant digits.
      write: (value, coarseness) => notation.rounded(value, coarseness * (widest || largest / 100)),
    },
  };
}
