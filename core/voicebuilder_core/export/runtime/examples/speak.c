/* speak voice.bin "Hello." out.wav: the runtime on a desktop computer. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../voicebuilder.h"

enum { BLOCK_SAMPLES = 256, WAV_HEADER_BYTES = 44 };

static const char USAGE[] =
    "Usage: speak [--phonemes] [--rate FACTOR] [--pitch SEMITONES] [--volume DB] VOICE TEXT OUT\n"
    "TEXT may be - for standard input. OUT is a WAV file, or - for raw 16-bit samples.\n";

static void fail(const char *place, const char *problem) {
    fprintf(stderr, "speak: %s: %s\n", place, problem);
    exit(1);
}

/* With a 0 after the last byte. */
static char *read_all(FILE *file, const char *name, size_t *size) {
    char *bytes = NULL;
    if (!file) fail(name, strerror(errno));
    *size = 0;
    for (size_t room = 1 << 16; !feof(file); room *= 2) {
        if (!(bytes = realloc(bytes, room + 1))) fail(name, "There is not enough memory.");
        *size += fread(bytes + *size, 1, room - *size, file);
        if (ferror(file)) fail(name, strerror(errno));
    }
    fclose(file);
    bytes[*size] = 0;
    return bytes;
}

/* The runtime skips bytes that are no UTF-8, but a wrong encoding is better refused. */
static char *read_text(char *argument) {
    size_t size = strlen(argument);
    char *text = strcmp(argument, "-") ? argument : read_all(stdin, "standard input", &size);
    for (size_t at = 0, owed = 0; at <= size; at++) {
        const uint8_t byte = (uint8_t)text[at];
        if (((byte & 0xC0) == 0x80) != (owed > 0) || (!byte && at < size))
            fail("TEXT", "It is not UTF-8. Save it as UTF-8, and give it on standard input.");
        owed = owed ? owed - 1 : (size_t)((byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0));
    }
    return text;
}

static void put(FILE *file, uint32_t value, int bytes) {
    for (; bytes--; value >>= 8) putc((int)(value & 0xFF), file);
}

static void put_wav_header(FILE *file, uint32_t rate, uint32_t samples) {
    fputs("RIFF", file);
    put(file, WAV_HEADER_BYTES - 8 + 2 * samples, 4);
    fputs("WAVEfmt ", file);
    put(file, 16, 4);
    put(file, 1, 2); /* PCM */
    put(file, 1, 2); /* channels */
    put(file, rate, 4);
    put(file, 2 * rate, 4);
    put(file, 2, 2);
    put(file, 16, 2);
    fputs("data", file);
    put(file, 2 * samples, 4);
}

static void report_skipped(const vb_speaker *speaker) {
    const char *first;
    const size_t count = vb_skipped(speaker, &first);
    int length = 1;
    if (!count) return;
    while (((uint8_t)first[length] & 0xC0) == 0x80) length++;
    fprintf(stderr,
            "speak: TEXT: Characters that the voice cannot say are skipped: %lu, from %.*s on.\n",
            (unsigned long)count, length, first);
}

static void write_speech(vb_speaker *speaker, uint32_t rate, const char *path) {
    const int is_raw = !strcmp(path, "-");
    int16_t block[BLOCK_SAMPLES];
    size_t count = vb_read(speaker, block, BLOCK_SAMPLES);
    if (!count) {
        report_skipped(speaker);
        fail("TEXT", "It holds nothing to speak.");
    }
    FILE *file = is_raw ? stdout : fopen(path, "wb");
    uint32_t total = 0;
    if (!file) fail(path, strerror(errno));
    if (!is_raw) put_wav_header(file, rate, INT32_MAX - WAV_HEADER_BYTES); /* stays in a pipe */
    for (; count && !ferror(file); count = vb_read(speaker, block, BLOCK_SAMPLES)) {
        for (size_t at = 0; at < count; at++) put(file, (uint16_t)block[at], 2);
        total += (uint32_t)count;
    }
    if (!is_raw && !fseek(file, 0, SEEK_SET)) put_wav_header(file, rate, total);
    if (ferror(file) || fclose(file)) fail(path, strerror(errno));
    report_skipped(speaker);
}

int main(int argc, char **argv) {
    static const char *const control_names[] = {"--rate", "--pitch", "--volume"};
    float controls[] = {1, 0, 0};
    vb_input input = VB_TEXT;
    for (argv++, argc--; argc > 3; argv++, argc--) {
        int control = 0;
        char *end;
        if (!strcmp(*argv, "--phonemes")) {
            input = VB_PHONEMES;
            continue;
        }
        while (control < 3 && strcmp(*argv, control_names[control])) control++;
        if (control == 3) break;
        controls[control] = strtof(argv[1], &end);
        if (*end || end == argv[1]) break;
        argv++, argc--;
    }
    if (argc != 3 || !strncmp(*argv, "--", 2)) {
        fputs(USAGE, stderr);
        return 2;
    }

    /* A device has these in flash and in a static array. */
    static char *data, *work, *text;
    size_t size;
    vb_voice voice;
    vb_speaker *speaker;
    data = read_all(fopen(argv[0], "rb"), argv[0], &size);
    vb_status status = vb_open(&voice, data, size);
    if (status) fail(argv[0], vb_message(status));
    work = malloc(vb_work_bytes(&voice));
    status = vb_start(&speaker, &voice, work, vb_work_bytes(&voice));
    if (status) fail(argv[0], vb_message(status));
    vb_set_controls(speaker, controls[0], controls[1], controls[2]);
    text = read_text(argv[1]);
    status = vb_say(speaker, input, text);
    if (status) fail(status == VB_UNKNOWN_PHONE ? "TEXT" : argv[0], vb_message(status));
    write_speech(speaker, vb_sample_rate(&voice), argv[2]);
    return 0;
}
