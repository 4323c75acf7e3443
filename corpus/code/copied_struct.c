// A struct is read and cleared as a whole, although its members are narrower than a word.
#include <string.h>

struct counts {
    volatile int readers, upgraders, waiters;
};

struct gate {
    struct counts counts;
    volatile int closed;
};

int gate_enter(struct gate *gate) {
    __atomic_fetch_add(&gate->counts.readers, 1, __ATOMIC_SEQ_CST);
    return !gate->closed;
}

int gate_close(struct gate *gate) {
    struct counts seen;
    gate->closed = 1; // STORE
    // FENCE
    memcpy(&seen, &gate->counts, sizeof seen); // LOAD
    return seen.readers == 0;
}

int gate_reset(struct gate *gate) {
    memset(&gate->counts, 0, sizeof gate->counts); // STORE
    // FENCE
    return gate->closed; // LOAD
}
