export { type FileFitOptions, fitSource } from '../read/fit-source.ts';
export { readColumn } from '../read/read-column.ts';
export { readDataParam } from '../read/read-data.ts';
export { type Companions, type Observations, readObservations } from '../read/read-observations.ts';
export { readParams } from '../read/read-params.ts';
export { readPolicies } from '../read/read-policies.ts';
export { splitSource } from '../read/split-source.ts';
export type { TableOptions } from '../read/table.ts';
