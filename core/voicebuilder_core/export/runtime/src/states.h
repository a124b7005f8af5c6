/* From a phone's context to its states: how long each lasts, and which leaves its frames use. */
#ifndef VB_STATES_H
#define VB_STATES_H

#include "model.h"

enum { VB_STREAMS = 3 }; /* spectrum, F0 and aperiodicity */
enum { VB_EXISTS = 1, VB_VOICED = 2, VB_SPEECH = 4 };

typedef struct {
    uint16_t leaves[VB_STREAMS];
    uint16_t flags;
} vb_frame;

typedef struct {
    vb_stream streams[VB_STREAMS + 1]; /* and durations */
    vb_context context;
    float durations[VB_STATES];
    float owed; /* the part of a frame that rounding has left over */
    int next, frames_left, speech;
    vb_frame frame;
} vb_states;

void vb_open_states(vb_states *states, const vb_voice *voice);

/* Forgets the phone in hand. */
void vb_reset_states(vb_states *states);

/* Begins the phone in `states->context`. A pause is kept between two lengths. */
void vb_begin_phone(vb_states *states, const vb_voice *voice, float shortest_pause_ms,
                    float longest_pause_ms, float rate);

/* Returns 0 when the phone is over. */
int vb_next_frame(vb_states *states, const vb_voice *voice, vb_frame *frame);

#endif
