/* Mixed excitation (Yoshimura et al. 2001): pulses and noise, each through a short FIR filter. */
#ifndef VB_EXCITATION_H
#define VB_EXCITATION_H

#include "arena.h"
#include "voice.h"

typedef struct {
    int hop, reach, bands;
    vb_span high_pass, pulse_shapes, band_filters;
    float *samples; /* two hops and the filters' reach: the first hop is final */
    float *noise;
    float *pulse_filter, *noise_filter; /* symmetric, so only up to the centre tap */
    float pulse_gain, frequency, phase, high_pass_memory[2];
    uint32_t seed;
} vb_excitation;

void vb_open_excitation(vb_excitation *excitation, const vb_voice *voice, vb_arena *arena);

/* frequency: F0 in cycles per sample, or 0 if unvoiced. */
void vb_start_excitation(vb_excitation *excitation, float frequency, const float *aperiodicity_db);

/* Drops the first hop of samples, and runs on to the centre of this frame. */
void vb_excite(vb_excitation *excitation, float frequency, const float *aperiodicity_db);

#endif
