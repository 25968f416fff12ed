// The target mode of the RP2040's I²C block, from section 4.3 of its datasheet. rp2040js has none.

import { BasePeripheral, type RP2040 } from "rp2040js";

const CON = 0x00;
const SAR = 0x08;
const DATA_CMD = 0x10;
const INTR_MASK = 0x30;
const RAW_INTR_STAT = 0x34;
const ENABLE = 0x6c;
const STATUS = 0x70;
const SDA_HOLD = 0x7c;
const RESET_VALUES = new Map([
  [CON, 0x65],
  [INTR_MASK, 0x8ff],
  [SDA_HOLD, 1],
]);
const WRITABLE_WHILE_DISABLED = [CON, SAR, SDA_HOLD];

const RX_FULL = 1 << 2;
const RD_REQ = 1 << 5;
const TX_ABRT = 1 << 6;
const RX_DONE = 1 << 7;
const CLEARED_BY_READING = new Map([
  [0x50, RD_REQ],
  [0x54, TX_ABRT],
  [0x58, RX_DONE],
]);

const MASTER_MODE_OR_SLAVE_DISABLE = 0x41;
const HOLD_WHEN_FULL = 1 << 9;
const FIRST_DATA_BYTE = 1 << 11;
const RECEIVE_FIFO_NOT_EMPTY = 1 << 3;
const FIFO_DEPTH = 16;

export class I2cTarget extends BasePeripheral {
  private settings = new Map(RESET_VALUES);
  private received: number[] = [];
  private toSend: number[] = [];
  private events = 0;
  private isAbandoned = false;

  constructor(
    chip: RP2040,
    private readonly irq: number,
  ) {
    super(chip, "I2C target");
  }

  reset(): void {
    [this.settings, this.received, this.toSend] = [new Map(RESET_VALUES), [], []];
    [this.events, this.isAbandoned] = [0, false];
    this.signal(0);
  }

  /** The host has given up waiting for a byte. */
  abandon(): void {
    this.isAbandoned = true;
  }

  /** After that it holds SCL until it has the byte, and then has the byte's first bit on SDA. */
  get holdsBus(): boolean {
    return this.isAbandoned && ((this.toSend[0] ?? 0) & 0x80) === 0;
  }

  answers(address: number): boolean {
    const isTarget = (this.setting(CON) & MASTER_MODE_OR_SLAVE_DISABLE) === 0;
    return isTarget && (this.setting(ENABLE) & 1) === 1 && this.setting(SAR) === address;
  }

  /** Whether it lets SCL go for a written byte. */
  get canReceive(): boolean {
    return this.received.length < FIFO_DEPTH || (this.setting(CON) & HOLD_WHEN_FULL) === 0;
  }

  receive(byte: number, isFirst: boolean): void {
    if (this.received.length < FIFO_DEPTH) this.received.push(byte + (isFirst ? FIRST_DATA_BYTE : 0));
    this.signal(0);
  }

  /** The host wants a byte. What is left from an earlier read is flushed. */
  request(isFirst: boolean): void {
    this.isAbandoned = false;
    if (isFirst && this.toSend.splice(0).length > 0) this.signal(TX_ABRT);
    if (this.toSend.length === 0) this.signal(RD_REQ);
  }

  /** Whether it lets SCL go for a byte that is read. */
  get canSend(): boolean {
    return this.toSend.length > 0;
  }

  send(isLast: boolean): number {
    if (isLast) this.signal(RX_DONE);
    return this.toSend.shift() ?? 0xff;
  }

  override readUint32(offset: number): number {
    let value = this.setting(offset);
    if (offset === DATA_CMD) value = this.received.shift() ?? 0;
    if (offset === RAW_INTR_STAT) value = this.rawStatus;
    if (offset === STATUS) value = this.received.length > 0 ? RECEIVE_FIFO_NOT_EMPTY : 0;
    this.events &= ~(CLEARED_BY_READING.get(offset) ?? 0);
    this.signal(0);
    return value;
  }

  override writeUint32(offset: number, value: number): void {
    if (WRITABLE_WHILE_DISABLED.includes(offset) && (this.setting(ENABLE) & 1) === 1) return;
    if (offset !== DATA_CMD) this.settings.set(offset, value);
    else if ((this.events & TX_ABRT) === 0) this.toSend.push(value & 0xff);
    this.signal(0);
  }

  private setting(offset: number): number {
    return this.settings.get(offset) ?? 0;
  }

  private get rawStatus(): number {
    return this.events | (this.received.length > 0 ? RX_FULL : 0);
  }

  private signal(event: number): void {
    this.events |= event;
    this.rp2040.setInterrupt(this.irq, (this.rawStatus & this.setting(INTR_MASK)) !== 0);
  }
}
