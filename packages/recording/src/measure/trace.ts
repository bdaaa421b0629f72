/** The samples that are still needed, in seconds, volts and amperes. */
export class Trace {
  times = new Float64Array(0);
  voltages = new Float64Array(0);
  currents = new Float64Array(0);
  length = 0;
  /** One sample in this many is kept. */
  stride = 1;
  private skipped = 0;

  reserve(count: number): void {
    if (this.length + count <= this.times.length) return;
    [this.times, this.voltages, this.currents] = this.arrays().map((old) => {
      const larger = new Float64Array(2 * (this.length + count));
      larger.set(old);
      return larger;
    });
  }

  push(time: number, voltage: number, current: number): void {
    if (++this.skipped < this.stride) return;
    this.skipped = 0;
    this.times[this.length] = time;
    this.voltages[this.length] = voltage;
    this.currents[this.length++] = current;
  }

  /** Where the first sample's share of time begins, and the last one's ends. */
  get start(): number {
    return this.times[0] - (this.times[1] - this.times[0]) / 2;
  }

  get end(): number {
    return this.times[this.length - 1] + (this.times[this.length - 1] - this.times[this.length - 2]) / 2;
  }

  /** The last sample at or before `time`, or the first. */
  indexAt(time: number): number {
    let [low, high] = [0, this.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= time) low = middle;
      else high = middle;
    }
    return low;
  }

  dropBefore(time: number): void {
    const first = Math.max(0, this.indexAt(time) - 1);
    for (const array of this.arrays()) array.copyWithin(0, first, this.length);
    this.length -= first;
  }

  /** Keeps every second sample from now on. Averaging them would take noise out of the rms values. */
  thin(): void {
    for (const array of this.arrays()) for (let at = 0; 2 * at < this.length; at++) array[at] = array[2 * at];
    if (this.length % 2 === 0) this.skipped += this.stride;
    this.length = Math.ceil(this.length / 2);
    this.stride *= 2;
  }

  private arrays(): Float64Array<ArrayBuffer>[] {
    return [this.times, this.voltages, this.currents];
  }
}
