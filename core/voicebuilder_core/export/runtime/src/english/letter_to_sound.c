/* A beam search through a joint-sequence n-gram (Bisani and Ney 2008), from the word's end.
 * The model is a back-off automaton whose arcs each carry a graphone: a letter with its sounds. */
#include "sounds.h"

enum { BEAM_SIZE = 16, BEAM_COST = 90, STRESS_PENALTY = 80, MOST_GRAPHONES = 256 };
enum { GRAPHONE_BYTES = 3, RECORD_BYTES = 5, NO_COST_YET = 1 << 30 };

typedef struct {
    vb_span graphones, states, arcs;
    uint32_t graphone_count;
} automaton;

typedef struct {
    int cost;
    uint16_t state;
    uint8_t stressed, parent, graphone; /* the graphone counts from its letter's first */
} hypothesis;

typedef struct {
    hypothesis best_first[BEAM_SIZE];
    int count;
} beam;

static uint32_t first_graphone(const automaton *a, uint32_t letter) {
    uint32_t at = 0;
    while (at < a->graphone_count && vb_u8(a->graphones, GRAPHONE_BYTES * at) < letter) at++;
    return at;
}

static int limit_of(const beam *b) {
    return b->count ? b->best_first[0].cost + BEAM_COST : NO_COST_YET;
}

/* Of two hypotheses in one state, and alike in having a stress, only the better is kept. */
static void offer(beam *b, hypothesis offered) {
    hypothesis *const held = b->best_first;
    int at = 0;
    while (at < b->count &&
           (held[at].state != offered.state || held[at].stressed != offered.stressed))
        at++;
    if (at == BEAM_SIZE) at--;
    if (at == b->count)
        b->count++;
    else if (held[at].cost <= offered.cost)
        return;
    for (; at && held[at - 1].cost > offered.cost; at--) held[at] = held[at - 1];
    held[at] = offered;
}

/* Each graphone from `first` up to `stop`, by the longest history that knows it. */
static void extend(const automaton *a, hypothesis from, uint32_t first, uint32_t stop, beam *next) {
    uint8_t seen[MOST_GRAPHONES / 8] = {0};
    uint32_t state = from.state;
    for (int cost = from.cost; cost <= limit_of(next);) {
        const vb_span record = vb_from(a->states, RECORD_BYTES * state);
        const uint32_t end = vb_u16(record, RECORD_BYTES);
        uint32_t arc = vb_u16(record, 0);
        for (uint32_t high = end; arc < high;) {
            const uint32_t middle = (arc + high) / 2;
            if (vb_u16(a->arcs, RECORD_BYTES * middle) < first)
                arc = middle + 1;
            else
                high = middle;
        }
        for (; arc < end; arc++) {
            const uint32_t at = RECORD_BYTES * arc, own = vb_u16(a->arcs, at) - first;
            if (own >= stop - first || own >= MOST_GRAPHONES) break;
            if (seen[own / 8] >> own % 8 & 1) continue;
            seen[own / 8] |= (uint8_t)(1 << own % 8);
            const uint32_t sounds = vb_u16(a->graphones, GRAPHONE_BYTES * (first + own) + 1);
            const int primary =
                (sounds & 0xFF) % VB_STRESSES == 1 || (sounds >> 8) % VB_STRESSES == 1;
            const int total =
                cost + (int)vb_u8(a->arcs, at + 4) + (primary && from.stressed) * STRESS_PENALTY;
            if (total <= limit_of(next))
                offer(next, (hypothesis){total, (uint16_t)vb_u16(a->arcs, at + 2),
                                         primary || from.stressed, from.parent, (uint8_t)own});
        }
        if (vb_u16(record, 2) >= state) break;
        state = vb_u16(record, 2);
        cost += (int)vb_u8(record, 4);
    }
}

static int final_cost(hypothesis h) { return h.cost + (h.stressed ? 0 : STRESS_PENALTY); }

void vb_guess(const vb_voice *voice, const char *word, char *sounds) {
    const vb_span bytes = vb_section(voice, VB_LETTER_TO_SOUND);
    automaton a;
    a.graphone_count = vb_u16(bytes, 0);
    a.graphones = vb_from(bytes, 12);
    a.states = vb_from(a.graphones, GRAPHONE_BYTES * a.graphone_count);
    a.arcs = vb_from(a.states, RECORD_BYTES * vb_u32(bytes, 4));

    struct {
        uint16_t first;
        uint8_t parents[BEAM_SIZE], graphones[BEAM_SIZE];
    } steps[VB_WORD_BYTES];
    beam now = {{{0, (uint16_t)vb_u16(bytes, 8), 0, 0, 0}}, 1};
    int count = 0, length = 0;
    while (length < VB_WORD_BYTES - 1 && word[length]) length++;
    for (; length >= 0; length--) {
        const uint32_t letter = length ? (uint8_t)word[length - 1] : '#';
        const uint32_t first = first_graphone(&a, letter), stop = first_graphone(&a, letter + 1);
        beam next;
        next.count = 0;
        for (int at = 0; at < now.count && now.best_first[at].cost <= limit_of(&now); at++) {
            now.best_first[at].parent = (uint8_t)at;
            extend(&a, now.best_first[at], first, stop, &next);
        }
        if (!next.count) continue;
        now = next;
        steps[count].first = (uint16_t)first;
        for (int at = 0; at < now.count; at++) {
            steps[count].parents[at] = now.best_first[at].parent;
            steps[count].graphones[at] = now.best_first[at].graphone;
        }
        count++;
    }

    int best = 0;
    for (int at = 1; at < now.count; at++)
        if (final_cost(now.best_first[at]) < final_cost(now.best_first[best])) best = at;
    for (*sounds = 0; count--; best = steps[count].parents[best]) {
        const uint32_t at =
            GRAPHONE_BYTES * (uint32_t)(steps[count].first + steps[count].graphones[best]);
        const char own[] = {(char)vb_u8(a.graphones, at + 1), (char)vb_u8(a.graphones, at + 2), 0};
        vb_append_sounds(sounds, own);
    }
}
