// The pulses on a sync input. They are worked out when they are read, since an event for each would be slow.

/** The share of a period that a pulse takes. */
const PULSE_WIDTH = 1 / 16;

interface Stretch {
  readonly since: number;
  /** Periods a nanosecond. With 0 the line rests. */
  readonly rate: number;
  readonly restsHigh: boolean;
}

export class Wave {
  private present: Stretch = { since: 0, rate: 0, restsHigh: true };
  private next: Stretch | undefined;
  private earlierPulses = 0;

  /** It cancels an earlier change that is not yet due. */
  changeAt(now: number, since: number, millihertz: number, restsHigh: boolean): void {
    this.phase(now);
    this.next = { since, rate: millihertz / 1e12, restsHigh };
  }

  addStrayPulse(): void {
    this.earlierPulses++;
  }

  pulses(now: number): number {
    const recent = Math.floor(this.phase(now));
    return this.earlierPulses + recent;
  }

  isHigh(now: number): boolean {
    const isInPulse = this.phase(now) % 1 < PULSE_WIDTH && this.present.rate > 0;
    return isInPulse !== this.present.restsHigh;
  }

  private phase(now: number): number {
    if (this.next && this.next.since <= now) {
      this.earlierPulses += Math.floor((this.next.since - this.present.since) * this.present.rate);
      [this.present, this.next] = [this.next, undefined];
    }
    return (now - this.present.since) * this.present.rate;
  }
}
