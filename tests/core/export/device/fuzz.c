/* Feeds the runtime arbitrary input, for libFuzzer and for the seeded tests.
 *
 * VOICE_BIN names a sound voice. An input's first byte picks what the rest is: text, a phoneme
 * string, or changes to the voice, whose checksum is then mended so that they reach the readers.
 * Every buffer has its exact size, so that AddressSanitizer sees the first byte beyond it.
 */
#include <stdio.h>
#include <stdlib.h>

#include "src/english/front_end.h"
#include "src/phonemes.h"

enum { TEXT, PHONEMES, CHANGES, MODES };
enum { CHANGE_BYTES = 5, SIZE_AT = 8, CHECKSUM_AT = 12, CHECKED_FROM = 16, HEADER_BYTES = 68 };
enum { MOST_SAMPLES = 1600, MOST_VOICE_BYTES = 1 << 22 };

static const char SAMPLE_TEXT[] = "Dr. Zyxqwoo read the record's 21st \xC2\xA3"
                                  "3.50 unpaid, 5 km, a@b.org.";
static const char SAMPLE_PHONEMES[] = "{det} dh ax | 'ae . p ax l |, s ih1 t iy |?";

static uint8_t original[MOST_VOICE_BYTES];
static size_t voice_bytes;
static vb_voice sound_voice;

static void load(void) {
    FILE *file = fopen(getenv("VOICE_BIN"), "rb");
    if (!file) abort();
    voice_bytes = fread(original, 1, sizeof original, file);
    fclose(file);
    if (vb_open(&sound_voice, original, voice_bytes)) abort();
}

/* All of the input goes through the front end, and its start through the synthesiser. */
static void speak(const vb_voice *voice, vb_input input, const char *text, size_t samples) {
    const size_t size = vb_work_bytes(voice);
    uint8_t *work = malloc(size + 1);
    int16_t *block = malloc(samples * sizeof *block);
    vb_speaker *speaker;
    if (vb_start(&speaker, voice, work + 1, size)) abort();
    vb_set_controls(speaker, 4, 0, 0);
    if (vb_say(speaker, input, text) == VB_OK) {
        vb_english english;
        vb_utterance utterance;
        vb_context context;
        vb_read(speaker, block, samples);
        vb_begin_english(&english, voice, text);
        do {
            vb_begin_utterance(&utterance);
            if (input == VB_TEXT)
                vb_read_english(&english, &utterance);
            else
                vb_read_phonemes(voice, &text, &utterance);
            vb_end_utterance(&utterance);
            for (int at = 0; at < utterance.phone_count; at++)
                vb_phone_context(&utterance, at, &context);
        } while (utterance.word_count);
    }
    free(block);
    free(work);
}

__attribute__((no_sanitize("address", "undefined"))) static void mend_checksum(uint8_t *bytes) {
    static uint32_t table[256];
    uint32_t crc = 0xFFFFFFFFu;
    for (uint32_t byte = 0; !table[255]; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1) * 0xEDB88320u;
    }
    for (size_t at = CHECKED_FROM; at < vb_load(bytes + SIZE_AT) && at < voice_bytes; at++)
        crc = crc >> 8 ^ table[(crc ^ bytes[at]) & 0xFF];
    for (int at = 0; at < 4; at++) bytes[CHECKSUM_AT + at] = (uint8_t)(~crc >> 8 * at);
}

/* A change is a section (or the header), three bytes of place within it, and the new byte. */
static vb_status speak_changed(const uint8_t *changes, size_t size) {
    uint8_t *bytes = memcpy(malloc(voice_bytes), original, voice_bytes);
    vb_voice voice;
    for (; size >= CHANGE_BYTES; changes += CHANGE_BYTES, size -= CHANGE_BYTES) {
        const int section = changes[0] % (VB_SECTIONS + 1);
        const vb_span span = section < VB_SECTIONS
                                 ? vb_section(&sound_voice, (enum vb_section)section)
                                 : (vb_span){original, HEADER_BYTES};
        if (span.size)
            bytes[span.data - original + (vb_load(changes) >> 8) % span.size] = changes[4];
    }
    mend_checksum(bytes);
    const vb_status status = vb_open(&voice, bytes, voice_bytes);
    if (status == VB_OK) {
        if (strlen(vb_about(&voice, VB_LANGUAGE)) > voice_bytes) abort();
        speak(&voice, VB_TEXT, SAMPLE_TEXT, MOST_SAMPLES);
        speak(&voice, VB_PHONEMES, SAMPLE_PHONEMES, 1);
    }
    free(bytes);
    return status;
}

vb_status try_input(const uint8_t *data, size_t size) {
    if (!voice_bytes) load();
    if (!size) return VB_OK;
    if (*data % MODES == CHANGES) return speak_changed(data + 1, size - 1);
    char *text = memcpy(calloc(size, 1), data + 1, size - 1);
    speak(&sound_voice, *data % MODES == TEXT ? VB_TEXT : VB_PHONEMES, text, 1);
    free(text);
    return VB_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    try_input(data, size);
    return 0;
}
