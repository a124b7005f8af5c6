/* Stands in for src/speaker.c, and prints to standard error each F0 that the excitation is given,
 * in cycles per sample, as the hexadecimal bits of its float. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "excitation.h"

static void print(const char *line) {
#ifdef __ARM_ARCH_7EM__ /* the firmware has only semihosting */
    register int operation __asm__("r0") = 4;
    register const char *argument __asm__("r1") = line;
    __asm__ volatile("bkpt 0xAB" : "+r"(operation) : "r"(argument) : "memory");
#else
    fputs(line, stderr);
#endif
}

static float traced(float frequency) {
    char line[] = "F0 ........\n";
    uint32_t bits;
    memcpy(&bits, &frequency, sizeof bits);
    for (char *digit = strrchr(line, '.'); *digit == '.'; digit--, bits >>= 4)
        *digit = "0123456789abcdef"[bits & 15];
    print(line);
    return frequency;
}

#define vb_start_excitation(e, frequency, bands) vb_start_excitation(e, traced(frequency), bands)
#define vb_excite(e, frequency, bands) vb_excite(e, traced(frequency), bands)
#include "speaker.inc"
