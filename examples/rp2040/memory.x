/* A Pico's 2 MiB of flash, less the last 16 KiB, which src/flash.rs keeps for the settings. */
MEMORY
{
  BOOT2 : ORIGIN = 0x10000000, LENGTH = 256
  FLASH : ORIGIN = 0x10000100, LENGTH = 2048K - 256 - 16K
  RAM : ORIGIN = 0x20000000, LENGTH = 256K
}
