/** Below this, the squares of 10^9 values add up exactly in a double. */
const SMALL = 2048;

/** Mean and spread of whole numbers. The sums are exact, so the order of arrival cannot change a digit. */
export class Moments {
  count = 0;
  min = Infinity;
  max = -Infinity;
  private smallSum = 0;
  private smallSquares = 0;
  private largeSum = 0n;
  private largeSquares = 0n;

  add(value: number): void {
    this.count++;
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
    if (value < SMALL) {
      this.smallSum += value;
      this.smallSquares += value * value;
    } else {
      const large = BigInt(value);
      this.largeSum += large;
      this.largeSquares += large * large;
    }
  }

  get sum(): number {
    return Number(this.exactSum());
  }

  get mean(): number {
    return this.sum / this.count;
  }

  /** The sample standard deviation, which is NaN for one value. */
  get sd(): number {
    const squares = this.largeSquares + BigInt(this.smallSquares);
    const scaledVariance = BigInt(this.count) * squares - this.exactSum() ** 2n;
    return Math.sqrt(Number(scaledVariance) / (this.count * (this.count - 1)));
  }

  private exactSum(): bigint {
    return this.largeSum + BigInt(this.smallSum);
  }
}
