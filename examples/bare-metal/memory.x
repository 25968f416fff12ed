/* Fits QEMU's mps2-an385. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 256K
  RAM : ORIGIN = 0x20000000, LENGTH = 64K
}

/* Any real firmware has memcpy and its kin, so every program links them, the empty one too, and no
   driver is charged for them. */
EXTERN(__aeabi_memcpy __aeabi_memcpy4 __aeabi_memcpy8)
EXTERN(__aeabi_memmove __aeabi_memmove4 __aeabi_memmove8)
EXTERN(__aeabi_memset __aeabi_memset4 __aeabi_memset8)
EXTERN(__aeabi_memclr __aeabi_memclr4 __aeabi_memclr8)
EXTERN(memcmp)
