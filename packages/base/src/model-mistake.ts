/** The number of the call that a model made last, where its code has been rewritten to say so. */
export const latestCall = { site: -1 };

/** A model has misused the library. Whoever runs the model adds the line at which it did. */
export class ModelMistake extends RangeError {
  readonly site: number = latestCall.site;
  readonly fault: string;
  readonly fix: string;

  constructor(fault: string, fix: string) {
    super(`${fault} ${fix}`.trimEnd());
    this.fault = fault;
    this.fix = fix;
  }
}
