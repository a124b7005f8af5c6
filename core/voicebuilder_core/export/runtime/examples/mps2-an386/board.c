/* Bare-metal firmware for the Cortex-M4 board mps2-an386, as QEMU emulates it.
 *
 * It speaks input.txt into output.raw through semihosting, and prints what that cost. Under
 * `-icount shift=0` an instruction takes a nanosecond, so the board's timer counts instructions.
 */
#include <string.h>

#include "../../voice_data.h"
#include "../../voicebuilder.h"

enum { OPEN = 1, PRINT = 4, WRITE = 5, READ = 6, EXIT = 0x18, FOR_READING = 1, FOR_WRITING = 5 };
enum { BLOCK_SAMPLES = 160, TEXT_BYTES = 1 << 16, NANOSECONDS_PER_TICK = 40, STACK_WATCHED = 4096 };

#define TIMER ((volatile uint32_t *)0x40000000u) /* control, value, reload; it counts down */
#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xE000ED88u)
#define UNTOUCHED 0xA5A5A5A5u

extern uint32_t data_source[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];

static uint8_t work[VOICE_WORK_BYTES];
static char text[TEXT_BYTES + 1];
static int16_t block[BLOCK_SAMPLES];

static int host(int operation, const void *argument) {
    register int r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static int host_call(int operation, uintptr_t first, uintptr_t second, uintptr_t third) {
    const uintptr_t arguments[] = {first, second, third};
    return host(operation, arguments);
}

static void stop(const char *problem) {
    if (problem) {
        host(PRINT, problem);
        host(PRINT, "\n");
    }
    for (;;) host(EXIT, (const void *)(problem ? 0x20023 : 0x20026));
}

static void check(vb_status status) {
    if (status) stop(vb_message(status));
}

static void report(const char *name, uint32_t value) {
    char digits[12] = {[10] = '\n'}, *first = digits + 10;
    do *--first = (char)('0' + value % 10);
    while (value /= 10);
    host(PRINT, name);
    host(PRINT, first);
}

static uint32_t thousands(uint32_t ticks) { return ticks / (1000 / NANOSECONDS_PER_TICK); }

__attribute__((noinline)) static void speak(void) {
    const int input = host_call(OPEN, (uintptr_t) "input.txt", FOR_READING, 9);
    const int output = host_call(OPEN, (uintptr_t) "output.raw", FOR_WRITING, 10);
    if (input < 0 || output < 0) stop("input.txt cannot be read, or output.raw written.");
    if (!host_call(READ, (uintptr_t)input, (uintptr_t)text, TEXT_BYTES))
        stop("input.txt is too long.");

    vb_voice voice;
    vb_speaker *speaker;
    uint32_t started = TIMER[1], samples = 0, longest = 0;
    check(vb_open(&voice, voice_data, VOICE_BYTES));
    check(vb_start(&speaker, &voice, work, sizeof work));
    report("thousand instructions to open: ", thousands(started - TIMER[1]));
    started = TIMER[1];
    check(vb_say(speaker, vb_takes_text(&voice) ? VB_TEXT : VB_PHONEMES, text));
    uint64_t ticks = started - TIMER[1];
    for (size_t count = BLOCK_SAMPLES; count == BLOCK_SAMPLES; samples += count) {
        started = TIMER[1];
        count = vb_read(speaker, block, BLOCK_SAMPLES);
        const uint32_t spent = started - TIMER[1];
        ticks += spent;
        if (spent > longest) longest = spent;
        host_call(WRITE, (uintptr_t)output, (uintptr_t)block, count * sizeof *block);
    }
    if (!samples) stop("input.txt holds nothing to speak.");
    report("samples: ", samples);
    report("thousand instructions per second: ",
           thousands((uint32_t)(ticks * VOICE_RATE / samples)));
    report("thousand instructions in the slowest block: ", thousands(longest));
    report("work bytes: ", vb_work_bytes(&voice));
}

void reset(void) {
    COPROCESSOR_ACCESS |= 0xFu << 20; /* the FPU */
    __asm__ volatile("dsb\n isb");
    memcpy(data_start, data_source, (uintptr_t)data_end - (uintptr_t)data_start);
    memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    TIMER[2] = TIMER[1] = 0xFFFFFFFFu;
    TIMER[0] = 1;

    volatile uint32_t *top, *deepest;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (deepest = top; deepest > top - STACK_WATCHED;) *--deepest = UNTOUCHED;
    speak();
    while (*deepest == UNTOUCHED) deepest++;
    report("stack bytes: ", (uintptr_t)stack_top - (uintptr_t)deepest);
    stop(NULL);
}

static void fault(void) { stop("The processor faulted."); }

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {reset, fault, fault}};
