import type { Settings } from "../../core/settings.js";
import type { Loop } from "../loop/loop.js";

/** A trial takes this share of a morsel's rows. */
const SHARE = 1 / 16;

/**
 * Watches a partial aggregate's first rows. If their keys repeat so seldom that the task would end with nearly as many
 * groups as rows, each later row becomes a group without a search, and the final aggregate alone merges them.
 */
export class GroupingTrial {
  /** Read by the loop. */
  hasGivenUp = false;
  /** Counted by the loop: the rows that have reached the aggregate. */
  rows = 0;
  private inputRows = 0;
  private readonly length: number;

  constructor(
    private readonly taskRows: number,
    { morselRows }: Settings,
  ) {
    this.length = Math.ceil(SHARE * morselRows);
  }

  /** The first batch is cut short, to decide soon. */
  get batchRows(): number | undefined {
    return this.inputRows === 0 ? this.length : undefined;
  }

  emit(loop: Loop, find: () => void, add: () => void): void {
    const self = loop.bind(this, "trial");
    loop.block(`if (${loop.hoist("hasGivenUp", `${self}.hasGivenUp`)})`, add);
    loop.block("else", () => {
      loop.line(`${self}.rows++;`);
      find();
    });
  }

  afterBatch(inputRows: number, groups: number): void {
    this.inputRows += inputRows;
    const { rows } = this;
    if (this.hasGivenUp || 2 * rows < this.length) return;
    // Among n rows drawn from g groups, about n * n / 2g repeat an earlier one.
    const allGroups = (rows * rows) / (2 * (rows - groups));
    this.hasGivenUp = groups > 0.75 * rows && allGroups > (this.taskRows * rows) / this.inputRows;
  }
}
