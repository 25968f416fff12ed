// Runs an RP2040 for `rp2040-check`, which sends a command a line on standard input.
//
// While a command runs, this prints `pin NANOS PIN LEVEL` for each move of an output, `duty NANOS PIN
// LEVEL` for each change of a PWM, `restart NANOS` when every pin is let go, and `dio NANOS` when it needs
// that pin's level back. It ends with `done NANOS BUSY_NANOS RESULT`.

import { readSync, writeSync } from "node:fs";

import { Pico } from "./pico.js";
import { World } from "./world.js";

const FLASH_SIZE = 2 << 20;
const HARD_FAULT = 3;
const FREE_RAM = 0x2004_0000;
/** `wfi`, and a branch back to it. */
const ENDLESS_LOOP = 0xe7fd_bf30;

let unsent = "";
let unread = "";
const buffer = Buffer.alloc(1 << 16);

function exchange(line: string): string | undefined {
  const bytes = Buffer.from(`${unsent}${line}\n`);
  unsent = "";
  for (let sent = 0; sent < bytes.length; ) sent += writeSync(1, bytes, sent);
  while (!unread.includes("\n")) {
    const count = readSync(0, buffer);
    if (count === 0) return undefined;
    unread += buffer.toString("latin1", 0, count);
  }
  const end = unread.indexOf("\n");
  const answer = unread.slice(0, end);
  unread = unread.slice(end + 1);
  return answer;
}

const world = new World({
  moved: (nanos, pin, isHigh) => (unsent += `pin ${Math.round(nanos)} ${pin} ${Number(isHigh)}\n`),
  dutyChanged: (nanos, pin, level) => (unsent += `duty ${Math.round(nanos)} ${pin} ${level}\n`),
  isDioHigh: (nanos) => exchange(`dio ${Math.round(nanos)}`) === "1",
});

let pico = new Pico(new Uint8Array(FLASH_SIZE).fill(0xff), world, 0);

function restart(): void {
  unsent += `restart ${Math.round(pico.nanos)}\n`;
  pico = new Pico(pico.chip.flash.subarray(0, FLASH_SIZE), world, pico.nanos);
}

function execute([command, first = "", second = "", third = "", fourth = ""]: string[]): string {
  const { chip, erases } = pico;
  switch (command) {
    case "flash":
      chip.flash.set(Buffer.from(second, "hex"), Number(first));
      return "";
    case "restart":
      restart();
      return "";
    case "input":
      world.levels.set(Number(first), second === "1");
      chip.gpio[Number(first)]?.setInputValue(second === "1");
      return "";
    case "wave":
      world.wave(Number(first)).changeAt(pico.nanos, pico.nanos + Number(second), Number(third), fourth === "1");
      return "";
    case "stray":
      world.wave(Number(first)).addStrayPulse();
      return "";
    case "adc":
      world.readings[Number(first)] = Number(second);
      return "";
    case "patience":
      world.hostPatienceNanos = Number(first);
      return "";
    case "hang":
      chip.writeUint32(FREE_RAM, ENDLESS_LOOP);
      [chip.core.PC, chip.core.waiting] = [FREE_RAM, false];
      return "";
    case "run":
      pico.run(Number(first));
      return "";
    case "run-to-erase":
      return String(pico.run(Number(first), () => pico.erases > erases));
    case "i2c": {
      const answer = pico.transfer(Number(first), Buffer.from(third, "hex"), Number(second));
      return typeof answer === "string" ? answer : Buffer.from(answer).toString("hex");
    }
    case "peek":
      return String(chip.readUint32(Number(first)) >>> 0);
    case "jump":
      [chip.core.PC, chip.core.waiting] = [Number(first) & ~1, false];
      return "";
    case "fault":
      chip.core.exceptionEntry(HARD_FAULT);
      chip.core.waiting = false;
      return "";
    default:
      throw new Error(`unknown command ${String(command)}`);
  }
}

for (let result = ""; ; ) {
  const line = exchange(`done ${Math.round(pico.nanos)} ${pico.busyNanos} ${result}`);
  if (line === undefined) break;
  result = execute(line.split(" "));
  if (pico.hasTimedOut) restart();
}
