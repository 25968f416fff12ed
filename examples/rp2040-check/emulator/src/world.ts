// What is outside the RP2040, and so outlasts a restart.

import { Wave } from "./wave.js";

/** The chip models that the pins are wired to. */
export interface Wires {
  moved(nanos: number, pin: number, isHigh: boolean): void;
  dutyChanged(nanos: number, pin: number, level: number): void;
  isDioHigh(nanos: number): boolean;
}

export class World {
  /** Whether each input that has been set is high. */
  readonly levels = new Map<number, boolean>();
  readonly waves = new Map<number, Wave>();
  /** What the ADC reads on each channel. */
  readonly readings = [0, 0, 0, 0, 0];
  /** The DDC host gives up on a target that holds SCL for longer. */
  hostPatienceNanos = 0;

  constructor(readonly wires: Wires) {}

  wave(pin: number): Wave {
    const wave = this.waves.get(pin) ?? new Wave();
    this.waves.set(pin, wave);
    return wave;
  }
}
