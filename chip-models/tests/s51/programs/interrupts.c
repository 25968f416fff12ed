/* Both timers in each mode, nested priorities and the serial port's flag. */
#include <8051.h>
#include <stdint.h>

__xdata uint8_t log[200];
__xdata uint8_t counts[16];
volatile uint8_t logged;

static void note(uint8_t event) __critical {
    if (logged < sizeof log)
        log[logged++] = event;
}

void timer0(void) __interrupt(1) {
    note('a');
    IE1 = 1;
    note('b');
}

void external1(void) __interrupt(2) { note('x'); }

void timer1(void) __interrupt(3) {
    note('c');
    IE1 = 1;
    note('d');
}

void serial(void) __interrupt(4) {
    TI = 0;
    note('s');
}

void main(void) {
    for (uint8_t mode = 0; mode < 4; mode++) {
        TMOD = mode == 3 ? 0x33 : mode * 0x11;
        TL0 = TL1 = 3;
        TH0 = TH1 = 0xF0;
        TCON = 0x50;
        for (volatile uint16_t wait = 0; wait < 300; wait++) {}
        TCON &= 0xA0;
        counts[4 * mode] = mode ? TL0 : TL0 & 0x1F;
        counts[4 * mode + 1] = TH0;
        counts[4 * mode + 2] = TH1;
        counts[4 * mode + 3] = TCON;
    }
    TMOD = 0x11;
    TL0 = TL1 = 0;
    TH0 = 0x80;
    TH1 = 0xC0;
    IP = 0x0C;
    IE = 0x9E;
    TCON = 0x54;
    while (logged < 18) {}
    TI = 1;
    while (logged < 19) {}
    EA = 0;
    ((void (*)(void))0x7FF0)();
}
