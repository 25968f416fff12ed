// A stand-in for the boot ROM's function table, which rp2040js does not ship.

import type { RP2040 } from "rp2040js";

const FLASH_ERASE_NANOS = 45_000_000;
const FLASH_PROGRAM_NANOS = 400_000;
const STUBS = 0x100;
/** `bkpt #0`, and then `bx lr`. */
const STUB = 0x4770_be00;

/** Does a call's work, and gives the time that it takes. */
type Call = (first: number, second: number, third: number) => number;

/** `stall` is told how long each call keeps the processor, and whether it is an erase. */
export function installRom(chip: RP2040, stall: (nanos: number, isErase: boolean) => void): void {
  const nothing: Call = () => 0;
  const copy: Call = (to, from, length) => {
    for (let at = 0; at < length; at++) chip.writeUint8(to + at, chip.readUint8(from + at));
    return length * 8;
  };
  const erase: Call = (offset, length) => {
    chip.flash.fill(0xff, offset, offset + length);
    return FLASH_ERASE_NANOS;
  };
  const program: Call = (offset, from, length) => {
    for (let at = 0; at < length; at++) {
      chip.flash[offset + at] = chip.readUint8(from + at) & (chip.flash[offset + at] ?? 0);
    }
    return FLASH_PROGRAM_NANOS;
  };
  const lookUp: Call = (_table, code) => {
    const tag = String.fromCharCode(code & 0xff, code >> 8);
    const index = calls.findIndex(([name]) => name === tag);
    if (index < 0) throw new Error(`the ROM's stand-in has no function ${tag}`);
    chip.core.registers[0] = STUBS + 4 * index + 1;
    return 0;
  };
  const calls: [string, Call][] = [
    ["", lookUp],
    ["C4", copy],
    ["RE", erase],
    ["RP", program],
    ["IF", nothing],
    ["EX", nothing],
    ["FC", nothing],
  ];

  calls.forEach((_, index) => (chip.bootrom[STUBS / 4 + index] = STUB + index));
  chip.bootrom[0x18 / 4] = STUBS + 1;
  chip.onBreak = (index) => {
    const [first = 0, second = 0, third = 0] = chip.core.registers;
    const call = calls[index]?.[1];
    if (!call || chip.core.PC > STUBS + 4 * calls.length) throw new Error("the program hit a breakpoint");
    stall(call(first, second, third), call === erase);
  };
}
