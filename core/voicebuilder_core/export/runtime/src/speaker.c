/* The public functions that speak. Each stage pulls from the one before it:
 * input -> utterance -> phone -> frame -> parameters -> a hop of samples. */
#include <math.h>

#include "english/front_end.h"
#include "excitation.h"
#include "generation.h"
#include "mlsa.h"
#include "phonemes.h"

/* Room for the speaker itself on any target, so that a voice needs the same buffer on all. */
enum { SPEAKER_BYTES = 7168, ALIGNMENT = 8 };

#define LEAD_IN_MS 50.0f
#define SHORTEST_PAUSE_MS 80.0f
#define LONGEST_PAUSE_MS 450.0f
#define SENTENCE_PAUSE_MS 300.0f
#define PARAGRAPH_PAUSE_MS 700.0f
#define LOG_SEMITONE 0.0577622650f
#define LOG_DECIBEL 0.115129255f
#define LIMITER_KNEE 0.9f

struct vb_speaker {
    vb_voice voice;
    vb_input input;
    const char *text;
    vb_english english;
    vb_utterance utterance;
    int next_phone;
    vb_states states;
    vb_generator generator;
    vb_excitation excitation;
    vb_mlsa filter;
    float *parameters, frequency; /* the latest frame */
    int hops_to_flush, samples_left;
    float rate, log_pitch, log_volume;
};

typedef char speaker_fits[sizeof(vb_speaker) <= SPEAKER_BYTES ? 1 : -1];

static void share_out(const vb_voice *voice, vb_arena *arena, vb_generator *generator,
                      vb_excitation *excitation, vb_mlsa *filter, float **parameters) {
    vb_open_generator(generator, voice, arena);
    vb_open_excitation(excitation, voice, arena);
    vb_open_mlsa(filter, voice, arena);
    *parameters = vb_take(arena, generator->dimensions, sizeof(float));
}

size_t vb_work_bytes(const vb_voice *voice) {
    vb_arena arena = {NULL, ALIGNMENT + SPEAKER_BYTES};
    vb_generator generator;
    vb_excitation excitation;
    vb_mlsa filter;
    float *parameters;
    share_out(voice, &arena, &generator, &excitation, &filter, &parameters);
    return arena.used;
}

vb_status vb_start(vb_speaker **speaker, const vb_voice *voice, void *work, size_t size) {
    *speaker = NULL;
    if (!voice->data) return VB_NOT_A_VOICE;
    if (!work || size < vb_work_bytes(voice)) return VB_SMALL_BUFFER;
    vb_arena arena = {(uint8_t *)work + (0 - (uintptr_t)work) % ALIGNMENT, SPEAKER_BYTES};
    vb_speaker *s = *speaker = memset(arena.start, 0, sizeof *s);
    s->voice = *voice;
    s->rate = 1;
    vb_open_states(&s->states, voice);
    share_out(voice, &arena, &s->generator, &s->excitation, &s->filter, &s->parameters);
    return VB_OK;
}

void vb_set_controls(vb_speaker *s, float rate, float semitones, float volume_db) {
    s->rate = vb_clamp(rate, 0.25f, 4);
    s->log_pitch = LOG_SEMITONE * vb_clamp(semitones, -12, 12);
    s->log_volume = LOG_DECIBEL * vb_clamp(volume_db, -40, 12);
}

static int begin_utterance(vb_speaker *s) {
    vb_reset_states(&s->states);
    vb_reset_generator(&s->generator);
    vb_begin_utterance(&s->utterance);
    s->next_phone = 0;
    if (s->input == VB_TEXT)
        vb_read_english(&s->english, &s->utterance);
    else
        vb_read_phonemes(&s->voice, &s->text, &s->utterance);
    vb_end_utterance(&s->utterance);
    return s->utterance.word_count > 0;
}

static int begin_phone(vb_speaker *s) {
    float shortest = SHORTEST_PAUSE_MS, longest = LONGEST_PAUSE_MS;
    if (s->next_phone == s->utterance.phone_count) return 0;
    if (!s->next_phone) shortest = longest = LEAD_IN_MS;
    vb_phone_context(&s->utterance, s->next_phone++, &s->states.context);
    if (s->next_phone == s->utterance.phone_count)
        shortest = longest = s->utterance.ends_paragraph ? PARAGRAPH_PAUSE_MS : SENTENCE_PAUSE_MS;
    vb_begin_phone(&s->states, &s->voice, shortest, longest, s->rate);
    return 1;
}

static void look_ahead(vb_speaker *s) {
    while (vb_wants_frame(&s->generator)) {
        vb_frame frame;
        if (vb_next_frame(&s->states, &s->voice, &frame))
            vb_push_frame(&s->generator, &frame);
        else if (!begin_phone(s))
            vb_push_frame(&s->generator, NULL);
    }
}

/* Leaves the latest frame as it is, and returns 0, when the text is over. */
static int next_parameters(vb_speaker *s) {
    int flags = 0;
    while (s->text && !flags) {
        look_ahead(s);
        flags = vb_generate(&s->generator, s->states.streams, s->parameters);
        if (!flags && !begin_utterance(s)) s->text = NULL;
    }
    if (!flags) return 0;
    const float hz = expf(s->parameters[s->generator.coefficients] + s->log_pitch);
    s->frequency =
        flags & VB_VOICED ? vb_clamp(hz, 20, 2000) / (float)vb_sample_rate(&s->voice) : 0;
    s->parameters[0] += s->log_volume;
    return 1;
}

static const float *aperiodicities(const vb_speaker *s) {
    return s->parameters + s->generator.coefficients + 1;
}

/* The excitation's filters reach ahead, so the MLSA filter runs one frame behind it. */
static int next_hop(vb_speaker *s) {
    if (!s->hops_to_flush) return 0;
    vb_aim_mlsa(&s->filter, s->parameters);
    if (!next_parameters(s)) s->hops_to_flush--;
    vb_excite(&s->excitation, s->frequency, aperiodicities(s));
    vb_run_mlsa(&s->filter, s->excitation.samples, s->excitation.hop);
    return 1;
}

vb_status vb_say(vb_speaker *s, vb_input input, const char *text) {
    s->hops_to_flush = s->samples_left = 0;
    if (!text) text = "";
    vb_begin_english(&s->english, &s->voice, text);
    if (input == VB_TEXT && !vb_takes_text(&s->voice)) return VB_NEEDS_PHONEMES;
    if (input != VB_TEXT && !vb_phonemes_are_known(&s->voice, text)) return VB_UNKNOWN_PHONE;
    s->input = input;
    s->text = text;
    if (!begin_utterance(s) || !next_parameters(s)) return VB_OK;
    vb_start_excitation(&s->excitation, s->frequency, aperiodicities(s));
    vb_reset_mlsa(&s->filter);
    vb_aim_mlsa(&s->filter, s->parameters);
    s->hops_to_flush = 2;
    next_hop(s); /* the filter's delay, which is not heard */
    return VB_OK;
}

size_t vb_skipped(const vb_speaker *s, const char **first) {
    if (first) *first = s->english.window.first_skipped;
    return s->english.window.skipped;
}

/* Bends peaks that would clip, along a tanh, and leaves all else as it is. */
static int16_t to_16_bits(float sample) {
    const float room = 1 - LIMITER_KNEE;
    float size = fabsf(sample);
    if (size > LIMITER_KNEE) {
        const float decay = expf(-2 * (size - LIMITER_KNEE) / room);
        size = LIMITER_KNEE + room * (1 - decay) / (1 + decay);
    }
    const int value = (int)(32767 * size + 0.5f);
    return (int16_t)(sample < 0 ? -value : value);
}

size_t vb_read(vb_speaker *s, int16_t *samples, size_t count) {
    size_t made = 0;
    for (; made < count; made++) {
        if (!s->samples_left) {
            if (!next_hop(s)) break;
            s->samples_left = s->excitation.hop;
        }
        samples[made] = to_16_bits(s->excitation.samples[s->excitation.hop - s->samples_left--]);
    }
    return made;
}
