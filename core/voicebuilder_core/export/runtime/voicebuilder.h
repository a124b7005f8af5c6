/* Voicebuilder's speech runtime: C99, no heap, no global state, nothing but libm.
 *
 *     vb_voice voice;
 *     vb_speaker *speaker;
 *     if (vb_open(&voice, data, size) == VB_OK &&
 *         vb_start(&speaker, &voice, work, sizeof work) == VB_OK &&
 *         vb_say(speaker, VB_TEXT, "Hello.") == VB_OK)
 *         while ((count = vb_read(speaker, samples, 256)) > 0) play(samples, count);
 *
 * Any number of speakers may share a voice. Use each speaker from one thread at a time.
 */
#ifndef VOICEBUILDER_H
#define VOICEBUILDER_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    VB_OK = 0,
    VB_NOT_A_VOICE,
    VB_OTHER_VERSION,
    VB_TRUNCATED,
    VB_CORRUPT,
    VB_SMALL_BUFFER,
    VB_NEEDS_PHONEMES,
    VB_UNKNOWN_PHONE
} vb_status;

typedef enum {
    VB_TEXT,    /* English, in UTF-8 */
    VB_PHONEMES /* such as "hh ax . 'l ow |, 'w er l d |." (see README.md) */
} vb_input;

typedef enum { VB_NAME, VB_CREDIT, VB_LICENCE, VB_LANGUAGE } vb_field;

typedef struct {
    const uint8_t *data; /* private */
} vb_voice;

typedef struct vb_speaker vb_speaker;

/* Checks the bytes of voice.bin, which are then read in place and must stay there. They need no
 * alignment, and `size` may be that of a larger partition. */
vb_status vb_open(vb_voice *voice, const void *data, size_t size);

/* These four need a voice that opened. */
uint32_t vb_sample_rate(const vb_voice *voice);
int vb_takes_text(const vb_voice *voice);
const char *vb_about(const vb_voice *voice, vb_field field); /* UTF-8 */
size_t vb_work_bytes(const vb_voice *voice);

/* Makes a speaker inside `work`, which needs vb_work_bytes() at any alignment. There is nothing to
 * free. */
vb_status vb_start(vb_speaker **speaker, const vb_voice *voice, void *work, size_t size);

/* Drops what was being said, and begins on `text`. That may be of any length. It is read as the
 * speech advances, so it must stay until vb_read() returns 0. */
vb_status vb_say(vb_speaker *speaker, vb_input input, const char *text);

/* Makes up to `count` mono samples and returns how many: fewer only at the end of the text. */
size_t vb_read(vb_speaker *speaker, int16_t *samples, size_t count);

/* How many characters of the text have no reading and are skipped, such as emoji, other scripts
 * and bytes that are no UTF-8. The count grows as the text is read, and is whole once vb_read()
 * returns 0. Unless `first` is NULL, it is set to the first of them in the text, or to NULL. */
size_t vb_skipped(const vb_speaker *speaker, const char **first);

/* rate: a factor from 0.25 to 4. semitones: -12 to 12. volume_db: -40 to 12. At any time. */
void vb_set_controls(vb_speaker *speaker, float rate, float semitones, float volume_db);

/* A sentence that gives the cause and the way out. */
const char *vb_message(vb_status status);

#ifdef __cplusplus
}
#endif

#endif
