// The RP2040's PWM slices, from its register descriptions. rp2040js's own never count an input's
// edges, and make an event for each edge of an output.

import { BasePeripheral, type RP2040 } from "rp2040js";

const SLICE_SIZE = 0x14;
const [CSR, DIV, CTR, CC, TOP] = [0x00, 0x04, 0x08, 0x0c, 0x10];
const RESET_VALUES = new Map([
  [DIV, 0x10],
  [TOP, 0xffff],
]);
/** The enable bit, the phase-correct and inverting bits, and the mode. */
const CSR_SETTINGS = 0x3f;
const FREE_RUNNING = 0x01;
const COUNTING_RISES = 0x21;
const PWM_FUNCTION = 4;

export interface PwmPins {
  pulses(pin: number): number;
  /** `share` is of the whole period. */
  dutyChanged(pin: number, share: number): void;
}

export class Pwm extends BasePeripheral {
  private readonly values = new Map<number, number>();

  constructor(
    chip: RP2040,
    private readonly pins: PwmPins,
  ) {
    super(chip, "PWM");
  }

  override readUint32(offset: number): number {
    const base = offset - (offset % SLICE_SIZE);
    if (offset - base !== CTR) return this.values.get(offset) ?? RESET_VALUES.get(offset - base) ?? 0;
    const pin = this.pinOf(base, 1, COUNTING_RISES);
    if (pin === undefined || !this.rp2040.gpio[pin]?.inputEnable) return 0;
    return Math.floor((this.pins.pulses(pin) * 16) / this.readUint32(base + DIV)) % (this.readUint32(base + TOP) + 1);
  }

  override writeUint32(offset: number, value: number): void {
    const base = offset - (offset % SLICE_SIZE);
    const before = this.values.get(offset) ?? 0;
    this.values.set(offset, value);
    if (offset - base !== CC) return;
    for (const channel of [0, 1]) {
      const [old, duty] = [before, value].map((both) => (both >>> (16 * channel)) & 0xffff);
      const pin = this.pinOf(base, channel, FREE_RUNNING);
      if (pin !== undefined && duty !== old) this.pins.dutyChanged(pin, (duty ?? 0) / (this.readUint32(base + TOP) + 1));
    }
  }

  /** The pin that has been given to this channel, if its slice runs in this mode. */
  private pinOf(base: number, channel: number, mode: number): number | undefined {
    if ((this.readUint32(base + CSR) & CSR_SETTINGS) !== mode) return undefined;
    const first = (2 * base) / SLICE_SIZE + channel;
    return [first, first + 16].find((pin) => this.rp2040.gpio[pin]?.functionSelect === PWM_FUNCTION);
  }
}
