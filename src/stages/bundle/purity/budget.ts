const MOST_STEPS = 40_000;
const FEWEST_STEPS = 2_000;

/** Bounds the work of a dry run, which could otherwise grow with the power of the depth of its calls. */
export class Budget {
  #limit = MOST_STEPS;
  #left = 0;

  spend(steps: number): void {
    if ((this.#left -= steps) < 0) throw new RangeError('The dry run is too long.');
  }

  /** Whether `work` came to its end, within the budget and the stack. Each time that it does not, the next gets less. */
  allow(work: () => void): boolean {
    this.#left = this.#limit;
    try {
      work();
      return true;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.#limit = Math.max(FEWEST_STEPS, this.#limit / 2);
      return false;
    }
  }
}
