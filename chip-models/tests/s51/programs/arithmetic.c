/* Floats, long division, a sort and a CRC: most of what a compiler emits. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>

#ifndef ROUNDS
#define ROUNDS 1
#endif

__xdata uint16_t numbers[64];
__xdata char text[40];
__xdata float root;
__xdata uint32_t crc = 0xFFFFFFFF;

static uint16_t fibonacci(uint8_t n) __reentrant {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

void main(void) {
    for (uint16_t round = 0; round < ROUNDS; round++) {
        for (uint8_t i = 0; i < 64; i++) {
            for (uint8_t bit = 0; bit < 8; bit++)
                crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
            uint16_t number = crc % 50021;
            uint8_t at = i;
            for (; at && numbers[at - 1] > number; at--)
                numbers[at] = numbers[at - 1];
            numbers[at] = number;
        }
        root += sqrtf(numbers[7]) * sinf(round + 1);
        sprintf(text, "%ld %u", (int32_t)crc / -7, fibonacci(10));
    }
    ((void (*)(void))0x7FF0)();
}
