#include "excitation.h"

#include <math.h>

enum { PULSE_TAPS = 12, PULSE_LEAD = 6, PULSE_PHASES = 32 };
#define NEPERS_PER_DB 0.115129255f
#define NOISE_SEED 0x2545F491u
#define NOISE_SCALE (1.73205081f / 2147483648.0f) /* uniform, with a power of 1 */

static int buffered(const vb_excitation *e) { return 2 * e->hop + e->reach + PULSE_TAPS; }

void vb_open_excitation(vb_excitation *e, const vb_voice *voice, vb_arena *arena) {
    e->hop = vb_setting(voice, VB_HOP);
    e->bands = vb_setting(voice, VB_BANDS);
    e->reach = vb_setting(voice, VB_REACH);
    if (e->reach > e->hop - PULSE_LEAD) e->reach = e->hop - PULSE_LEAD;
    e->high_pass = vb_section(voice, VB_FILTERS);
    e->pulse_shapes = vb_from(e->high_pass, 4 * 3);
    e->band_filters = vb_from(e->pulse_shapes, 4 * (PULSE_PHASES + 1) * PULSE_TAPS);
    e->samples = vb_take(arena, buffered(e), sizeof(float));
    e->noise = vb_take(arena, 2 * e->reach + e->hop, sizeof(float));
    e->pulse_filter = vb_take(arena, e->reach + 1, sizeof(float));
    e->noise_filter = vb_take(arena, e->reach + 1, sizeof(float));
}

/* In each band, the powers of pulses and noise add up to 1. */
static void design_filters(vb_excitation *e, const float *aperiodicity_db) {
    uint32_t at = 0;
    for (int tap = 0; tap <= e->reach; tap++) e->pulse_filter[tap] = e->noise_filter[tap] = 0;
    for (int band = 0; band < e->bands; band++) {
        const float noise = expf(NEPERS_PER_DB * vb_clamp(aperiodicity_db[band], -100, 0));
        const float periodic = sqrtf(1 - noise * noise);
        for (int tap = 0; tap <= e->reach; tap++, at += 4) {
            const float weight = vb_f32(e->band_filters, at);
            e->pulse_filter[tap] += periodic * weight;
            e->noise_filter[tap] += noise * weight;
        }
    }
    e->pulse_gain = e->pulse_filter[e->reach];
    for (int tap = 0; tap < e->reach; tap++) e->pulse_gain += 2 * e->pulse_filter[tap];
}

void vb_start_excitation(vb_excitation *e, float frequency, const float *aperiodicity_db) {
    memset(e->samples, 0, (size_t)buffered(e) * sizeof(float));
    memset(e->noise, 0, (size_t)(2 * e->reach + e->hop) * sizeof(float));
    e->high_pass_memory[0] = e->high_pass_memory[1] = 0;
    e->seed = NOISE_SEED;
    e->phase = 1;
    e->frequency = frequency;
    design_filters(e, aperiodicity_db);
}

static void draw_noise(vb_excitation *e) {
    const int kept = 2 * e->reach;
    for (int i = 0; i < kept; i++) e->noise[i] = e->noise[e->hop + i];
    for (int i = 0; i < e->hop; i++) {
        e->seed = e->seed * 1664525u + 1013904223u;
        e->noise[kept + i] = ((float)e->seed - 2147483648.0f) * NOISE_SCALE;
    }
}

static float high_pass(vb_excitation *e, float noise) {
    float *memory = e->high_pass_memory;
    const float x = vb_f32(e->high_pass, 0) * noise, y = x + memory[0];
    memory[0] = memory[1] - x - x - vb_f32(e->high_pass, 4) * y;
    memory[1] = x - vb_f32(e->high_pass, 8) * y;
    return y;
}

static float shaped_noise(const vb_excitation *e, const float *left) {
    const float *right = left + 2 * e->reach + 1, *weight = e->noise_filter;
    const float *const centre = weight + e->reach;
    float sum = *centre * left[e->reach];
    while (weight != centre) sum += *weight++ * (*left++ + *--right);
    return sum;
}

/* A windowed sinc that peaks `early` samples before `due`, through the pulse filter. */
static void add_pulse(const vb_excitation *e, float *due, float early, float height) {
    const uint32_t shape = (uint32_t)(vb_clamp(early, 0, 1) * PULSE_PHASES + 0.5f);
    for (uint32_t offset = 0; offset < PULSE_TAPS; offset++) {
        const float own = height * vb_f32(e->pulse_shapes, 4 * (shape * PULSE_TAPS + offset));
        float *centre = due - PULSE_LEAD + offset;
        *centre += own * e->pulse_filter[e->reach];
        for (int step = 1; step <= e->reach; step++) {
            const float value = own * e->pulse_filter[e->reach - step];
            centre[-step] += value;
            centre[step] += value;
        }
    }
}

/* F0 glides between voiced frames. Voicing and the filters change half way. */
void vb_excite(vb_excitation *e, float frequency, const float *aperiodicity_db) {
    const int hop = e->hop, kept = buffered(e) - hop;
    const float before = e->frequency, slope = (frequency - before) / (float)hop;
    const int glides = before > 0 && frequency > 0;
    float *out = e->samples + hop;
    for (int i = 0; i < kept; i++) e->samples[i] = out[i];
    memset(e->samples + kept, 0, (size_t)hop * sizeof(float));
    draw_noise(e);
    for (int i = 0; i < hop; i++) {
        const float step = glides ? before + slope * (float)i : i < hop / 2 ? before : frequency;
        if (i == hop / 2 && frequency > 0) design_filters(e, aperiodicity_db);
        if (step == 0) {
            out[i] += high_pass(e, e->noise[i + e->reach]);
            e->phase = 1; /* so that voicing starts with a pulse */
            continue;
        }
        /* Taking a period's mean out over that period removes DC and leaves every harmonic. */
        const float mean = sqrtf(step);
        out[i] += shaped_noise(e, e->noise + i) - mean * e->pulse_gain;
        if (e->phase >= 1) {
            e->phase -= 1;
            add_pulse(e, out + i, e->phase / step, 1 / mean);
        }
        e->phase += step;
    }
    e->frequency = frequency;
}
