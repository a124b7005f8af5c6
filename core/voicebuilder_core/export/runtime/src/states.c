#include "states.h"

enum { PAUSE = 1 }; /* phone 0, as a context holds it */
#define LONGEST_STATE 2000.0f

void vb_open_states(vb_states *s, const vb_voice *voice) {
    for (int stream = 0; stream <= VB_STREAMS; stream++)
        s->streams[stream] = vb_open_stream(voice, (enum vb_section)(VB_SPECTRUM + stream));
}

void vb_reset_states(vb_states *s) {
    s->next = VB_STATES;
    s->frames_left = 0;
    s->owed = 0;
}

static void fit_pause(vb_states *s, float shortest, float longest) {
    float total = 0;
    for (int state = 0; state < VB_STATES; state++) total += s->durations[state];
    int frames = (int)(vb_clamp(total, shortest, longest) + 0.5f);
    if (frames < VB_STATES) frames = VB_STATES;
    if ((float)frames > total) {
        /* The outer states hold the sound of the neighbouring phones dying away or starting. */
        int widest = 1;
        for (int state = 2; state < VB_STATES - 1; state++)
            if (s->durations[state] > s->durations[widest]) widest = state;
        s->durations[widest] += (float)frames - total;
    } else if (total > VB_STATES) {
        const float factor = (float)(frames - VB_STATES) / (total - VB_STATES);
        for (int state = 0; state < VB_STATES; state++)
            s->durations[state] = 1 + (s->durations[state] - 1) * factor;
    }
}

void vb_begin_phone(vb_states *s, const vb_voice *voice, float shortest_pause_ms,
                    float longest_pause_ms, float rate) {
    const vb_stream *stream = &s->streams[VB_STREAMS];
    const uint32_t leaf = vb_descend(voice, stream, 0, &s->context).number;
    const float per_ms =
        (float)vb_setting(voice, VB_RATE) / (float)(1000 * vb_setting(voice, VB_HOP));
    for (int state = 0; state < VB_STATES; state++) {
        const float mean = vb_leaf_gaussian(stream, leaf, (uint32_t)state, 0).mean;
        s->durations[state] = vb_clamp(mean, 1, LONGEST_STATE);
    }
    s->speech = s->context.columns[VB_PHONE_COLUMN] != PAUSE;
    if (!s->speech) fit_pause(s, shortest_pause_ms * per_ms, longest_pause_ms * per_ms);
    for (int state = 0; state < VB_STATES; state++) s->durations[state] /= rate;
    s->next = 0;
}

/* At a high rate a state may get no frame at all. */
int vb_next_frame(vb_states *s, const vb_voice *voice, vb_frame *frame) {
    for (; !s->frames_left; s->next++) {
        if (s->next == VB_STATES) return 0;
        s->owed += s->durations[s->next];
        s->frames_left = (int)(s->owed + 0.5f);
        s->owed -= (float)s->frames_left;
        s->frame.flags = s->speech ? VB_EXISTS | VB_SPEECH : VB_EXISTS;
        for (int stream = 0; stream < VB_STREAMS; stream++) {
            const vb_leaf leaf = vb_descend(voice, &s->streams[stream], s->next, &s->context);
            s->frame.leaves[stream] = leaf.number;
            if (leaf.voiced) s->frame.flags |= VB_VOICED;
        }
    }
    s->frames_left--;
    *frame = s->frame;
    return 1;
}
