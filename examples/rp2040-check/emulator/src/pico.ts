// One power-up of an RP2040, with its pins reported to the chip models.

import { BasePeripheral, GPIOPinState, type RP2040, Simulator } from "rp2040js";

import { I2cTarget } from "./i2c.js";
import { Pwm } from "./pwm.js";
import { installRom } from "./rom.js";
import type { World } from "./world.js";

const NANOS_PER_CYCLE = 8;
const VECTOR_TABLE = 0x1000_0100;
const GPIO_IN = 0x004;
const SIO_FUNCTION = 5;
const [CMDB, DIO, SCK, MOSI] = [10, 12, 18, 19];
/** 100 kHz, with the acknowledge. */
const I2C_BYTE_NANOS = 90_000;
/** rp2040js leaves out the input enable. */
const PAD_RESET_VALUE = 0x56;
const [RESETS, PWM, WATCHDOG] = [0x4000c, 0x40050, 0x40058];
const FIRST_I2C_RESET = 1 << 3;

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
  hasTimedOut = false;
  private readonly clock: Simulator["clock"];
  private readonly targets: I2cTarget[];
  private stalledUntil = 0;

  /** `epoch` is the world's time as it starts. */
  constructor(
    flash: Uint8Array,
    private readonly world: World,
    private readonly epoch: number,
  ) {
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
    this.patchResets();
    this.connect();
    this.connectInputs();
    chip.core.VTOR = VECTOR_TABLE;
    chip.core.SP = chip.readUint32(VECTOR_TABLE);
    chip.core.PC = chip.readUint32(VECTOR_TABLE + 4) & ~1;
  }

  get nanos(): number {
    return this.epoch + this.clock.nanos;
  }

  /** Runs for this long at most, or until its watchdog times out, and says whether `done` came first. */
  run(nanos: number, done: () => boolean = () => false): boolean {
    const { clock, chip } = this;
    const end = clock.nanos + nanos;
    while (clock.nanos < end && !this.hasTimedOut) {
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
    const patience = this.world.hostPatienceNanos;
    if (!this.run(patience, () => !this.targets.some((each) => each.holdsBus))) return "stalled";
    this.run(I2C_BYTE_NANOS);
    if (!target) return "refused";
    for (const [index, byte] of bytes.entries()) {
      this.run(I2C_BYTE_NANOS);
      if (!this.run(patience, () => target.canReceive)) return "stalled";
      target.receive(byte, index === 0);
    }
    if (bytes.length > 0 && count > 0) this.run(I2C_BYTE_NANOS);
    const answer = new Uint8Array(count);
    for (let index = 0; index < count; index++) {
      target.request(index === 0);
      if (!this.run(patience, () => target.canSend)) {
        target.abandon();
        return "stalled";
      }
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

  /** In rp2040js, neither the reset controller nor the watchdog resets anything. */
  private patchResets(): void {
    const { [RESETS]: resets, [WATCHDOG]: watchdog } = this.chip.peripherals;
    if (!resets || !watchdog) throw new Error("rp2040js has moved its peripherals");
    const write = resets.writeUint32.bind(resets);
    resets.writeUint32 = (offset, value) => {
      write(offset, value);
      this.targets.filter((_, index) => offset === 0 && value & (FIRST_I2C_RESET << index)).forEach((it) => it.reset());
    };
    const onWatchdogTrigger = (): void => {
      this.hasTimedOut = true;
      // Left enabled, it would go off again with no time passing.
      watchdog.writeUint32(0, 0);
    };
    Object.assign(watchdog, { onWatchdogTrigger });
    this.chip.gpio.forEach((pin) => (pin.padValue = PAD_RESET_VALUE));
  }

  private connectInputs(): void {
    const { chip, world } = this;
    world.levels.forEach((isHigh, pin) => chip.gpio[pin]?.setInputValue(isHigh));
    Object.assign(chip.adc, { channelValues: world.readings });
    chip.peripherals[PWM] = new Pwm(chip, {
      pulses: (pin) => world.wave(pin).pulses(this.nanos),
      dutyChanged: (pin, share) => world.wires.dutyChanged(this.nanos, pin, Math.round(256 * share)),
    });
    const read = chip.sio.readUint32.bind(chip.sio);
    chip.sio.readUint32 = (offset) => {
      if (offset !== GPIO_IN) return read(offset);
      const cmdb = chip.gpio[CMDB];
      if (cmdb?.functionSelect === SIO_FUNCTION && cmdb.value === GPIOPinState.Low) {
        chip.gpio[DIO]?.setInputValue(world.wires.isDioHigh(this.nanos));
      }
      world.waves.forEach((wave, pin) => chip.gpio[pin]?.setInputValue(wave.isHigh(this.nanos)));
      return read(offset);
    };
  }

  private connect(): void {
    const [{ chip, clock }, { wires }] = [this, this.world];
    chip.gpio.forEach((pin, number) => {
      // rp2040js does not put its SPI block on the pins.
      if (number === SCK || number === MOSI) return;
      pin.addListener((state) => {
        // The switches have pull-downs, and the other pins pull-ups.
        const isHigh = state === GPIOPinState.High || (state !== GPIOPinState.Low && number < 20);
        wires.moved(this.nanos, number, isHigh);
      });
    });

    const [spi] = chip.spi;
    if (!spi) return;
    const sent = clock.createAlarm(() => spi.completeTransmit(0));
    spi.onTransmit = (byte) => {
      if (spi.spiMode !== 0) throw new Error("only SPI mode 0 is put on the wires");
      const half = 5e8 / spi.clockFrequency;
      for (let bit = 0; bit < 8; bit++) {
        const start = this.nanos + 2 * bit * half;
        wires.moved(start, MOSI, ((byte << bit) & 0x80) !== 0);
        wires.moved(start + half, SCK, true);
        wires.moved(start + 2 * half, SCK, false);
      }
      sent.schedule(16 * half);
    };
  }
}
