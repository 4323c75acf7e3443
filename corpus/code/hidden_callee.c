// A function without a body may load what it is given, and is no fence.
#include <stdatomic.h>

struct gate {
    atomic_int entering, closed;
};

int is_closed(struct gate *gate);

int gate_enter(struct gate *gate) {
    atomic_store_explicit(&gate->entering, 1, memory_order_release); // STORE
    // FENCE
    return !is_closed(gate); // LOAD
}

int gate_close(struct gate *gate) {
    atomic_store(&gate->closed, 1);
    return !atomic_load(&gate->entering);
}
