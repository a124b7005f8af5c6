/* The mel log spectrum approximation filter (Imai 1983).
 *
 * H(z) = exp b(0) exp F1(z) exp F2(z), where F1 holds b(1) and F2 the rest. Each exponential is a
 * Pade approximant: a chain of five copies of F, fed back and forward.
 */
#ifndef VB_MLSA_H
#define VB_MLSA_H

#include "arena.h"
#include "voice.h"

typedef struct {
    float a, b, c, d, e;
} vb_links;

/* All that the inner loop needs of one tap, side by side. */
typedef struct {
    vb_links memory;
    float coefficient, change;
} vb_tap;

typedef struct {
    int order;
    float alpha;
    vb_tap *taps; /* b(0) to b(order); the memory of tap 0 holds F2's inputs */
    vb_links first_inputs, first_memory; /* F1's */
    float *target;                       /* the coefficients that the next hop ends on */
    float *checked;                      /* the last ones whose exponent was measured */
    float checked_peak;
} vb_mlsa;

void vb_open_mlsa(vb_mlsa *filter, const vb_voice *voice, vb_arena *arena);
void vb_reset_mlsa(vb_mlsa *filter);

/* The former target becomes the start of the next hop. */
void vb_aim_mlsa(vb_mlsa *filter, const float *mel_cepstrum);

/* Filters in place, while the coefficients move in a straight line to their target. */
void vb_run_mlsa(vb_mlsa *filter, float *samples, int count);

#endif
