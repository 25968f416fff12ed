// One power-up of an RP2040, with its pins reported to the chip models.

import { BasePeripheral, GPIOPinState, type RP2040, Simulator } from "rp2040js";

import { I2cTarget } from "./i2c.js";
import { installRom } from "./rom.js";

const NANOS_PER_CYCLE = 8;
const VECTOR_TABLE = 0x1000_0100;
const GPIO_IN = 0x004;
const [CMDB, DIO, SCK, MOSI] = [10, 12, 18, 19];
/** 100 kHz, with the acknowledge. */
const I2C_BYTE_NANOS = 90_000;
/** A host gives up on a target that holds SCL for longer. */
const I2C_TIMEOUT_NANOS = 100_000_000;

/** The chip models that the pins are wired to. */
export interface Wires {
  moved(nanos: number, pin: number, isHigh: boolean): void;
  isDioHigh(nanos: number): boolean;
}

class ReadsZero extends BasePeripheral {
  override readUint32(): number {
    return 0;
  }
}

export class Pico {
  readonly chip: RP2040;
  /** How long the processor has been awake. */
  busyNanos = 0;
  erases = 0;
  private readonly clock: Simulator["clock"];
  private readonly targets: I2cTarget[];
  private stalledUntil = 0;

  constructor(flash: Uint8Array, wires: Wires) {
    const { rp2040: chip, clock } = new Simulator();
    [this.chip, this.clock] = [chip, clock];
    chip.flash.set(flash);
    installRom(chip, (nanos, isErase) => {
      this.stalledUntil = clock.nanos + nanos;
      this.erases += Number(isErase);
    });
    this.targets = [23, 24].map((irq) => new I2cTarget(chip, irq));
    this.targets.forEach((target, index) => (chip.peripherals[0x40044 + 4 * index] = target));
    chip.peripherals[0x14000] = new ReadsZero(chip, "XIP_CTRL");
    this.patchCore();
    this.connect(wires);
    chip.core.VTOR = VECTOR_TABLE;
    chip.core.SP = chip.readUint32(VECTOR_TABLE);
    chip.core.PC = chip.readUint32(VECTOR_TABLE + 4) & ~1;
  }

  get nanos(): number {
    return this.clock.nanos;
  }

  /** Runs for this long at most, and says whether `done` came first. */
  run(nanos: number, done: () => boolean = () => false): boolean {
    const { clock, chip } = this;
    const end = clock.nanos + nanos;
    while (clock.nanos < end) {
      if (done()) return true;
      if (clock.nanos < this.stalledUntil) {
        clock.tick(Math.min(this.stalledUntil, end) - clock.nanos);
      } else if (chip.core.waiting) {
        clock.tick(Math.min(clock.nanosToNextAlarm || nanos, end - clock.nanos));
      } else {
        const time = chip.core.executeInstruction() * NANOS_PER_CYCLE;
        this.busyNanos += time;
        clock.tick(time);
      }
    }
    return false;
  }

  /** A host's write and then read, with a repeated START between. */
  transfer(address: number, bytes: Uint8Array, count: number): Uint8Array | "refused" | "stalled" {
    const target = this.targets.find((each) => each.answers(address));
    this.run(I2C_BYTE_NANOS);
    if (!target) return "refused";
    for (const [index, byte] of bytes.entries()) {
      this.run(I2C_BYTE_NANOS);
      if (!this.run(I2C_TIMEOUT_NANOS, () => target.canReceive)) return "stalled";
      target.receive(byte, index === 0);
    }
    if (bytes.length > 0 && count > 0) this.run(I2C_BYTE_NANOS);
    const answer = new Uint8Array(count);
    for (let index = 0; index < count; index++) {
      target.request(index === 0);
      if (!this.run(I2C_TIMEOUT_NANOS, () => target.canSend)) return "stalled";
      this.run(I2C_BYTE_NANOS);
      answer[index] = target.send(index === count - 1);
    }
    return answer;
  }

  /** rp2040js only logs SEV, and leaves a vector's Thumb bit in PC, which breaks jump tables. */
  private patchCore(): void {
    const { core } = this.chip;
    const ignore = (): void => undefined;
    this.chip.logger = {
      debug: ignore,
      warn: ignore,
      info: (_, message) => (core.eventRegistered ||= message === "SEV"),
      error: (part, message) => {
        throw new Error(`${part}: ${message}`);
      },
    };
    const enter = core.exceptionEntry.bind(core);
    core.exceptionEntry = (exception) => {
      enter(exception);
      core.PC &= ~1;
    };
  }

  private connect(wires: Wires): void {
    const { chip, clock } = this;
    chip.gpio.forEach((pin, number) => {
      // rp2040js does not put its SPI block on the pins.
      if (number === SCK || number === MOSI) return;
      pin.addListener((state) => {
        // The switches have pull-downs, and the other pins pull-ups.
        const isHigh = state === GPIOPinState.High || (state !== GPIOPinState.Low && number < 20);
        wires.moved(clock.nanos, number, isHigh);
      });
    });

    const read = chip.sio.readUint32.bind(chip.sio);
    chip.sio.readUint32 = (offset) => {
      if (offset === GPIO_IN && chip.gpio[CMDB]?.value === GPIOPinState.Low) {
        chip.gpio[DIO]?.setInputValue(wires.isDioHigh(clock.nanos));
      }
      return read(offset);
    };

    const [spi] = chip.spi;
    if (!spi) return;
    const sent = clock.createAlarm(() => spi.completeTransmit(0));
    spi.onTransmit = (byte) => {
      if (spi.spiMode !== 0) throw new Error("only SPI mode 0 is put on the wires");
      const half = 5e8 / spi.clockFrequency;
      for (let bit = 0; bit < 8; bit++) {
        const start = clock.nanos + 2 * bit * half;
        wires.moved(start, MOSI, ((byte << bit) & 0x80) !== 0);
        wires.moved(start + half, SCK, true);
        wires.moved(start + 2 * half, SCK, false);
      }
      sent.schedule(16 * half);
    };
  }
}
