/* Block-wise parameter generation (Nishizawa, Obara and Hattori 2019), then streaming GV.
 *
 * Each dimension solves L + D frames and keeps L. The voice gives each dimension's first block
 * another length, which spreads the solving over the frames.
 */
#ifndef VB_GENERATION_H
#define VB_GENERATION_H

#include "arena.h"
#include "states.h"

/* A row of the pentadiagonal system R c = r: R[t][t], R[t][t + 1], R[t][t + 2] and r[t]. */
typedef struct {
    float diagonal, next, second, side;
} vb_row;

typedef struct {
    int length, discarded, coefficients, dimensions;
    vb_span table;
    vb_frame *frames; /* a few past ones, the present one, and those to come */
    vb_row *rows;
    float *tracks; /* for each dimension: two known values, then its block */
    int capacity, held, at_start, phase;
} vb_generator;

void vb_open_generator(vb_generator *generator, const vb_voice *voice, vb_arena *arena);

/* Begins an utterance. */
void vb_reset_generator(vb_generator *generator);

int vb_wants_frame(const vb_generator *generator);

/* `frame` is NULL past the utterance's end. */
void vb_push_frame(vb_generator *generator, const vb_frame *frame);

/* Once no frame is wanted: writes mel-cepstrum, log F0 and band aperiodicities, and returns the
 * frame's flags. Returns 0 when the utterance is over. */
int vb_generate(vb_generator *generator, const vb_stream *streams, float *parameters);

#endif
