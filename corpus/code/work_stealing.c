// The deque of Chase and Lev, as a library.
// flags: --one-thread deque_push,deque_take
#include <stdatomic.h>

struct deque {
    atomic_long top, bottom;
    _Atomic(void *) items[64];
};

void deque_init(struct deque *deque) {
    atomic_init(&deque->top, 0);
    atomic_init(&deque->bottom, 0);
}

void deque_push(struct deque *deque, void *item) {
    long bottom = atomic_load_explicit(&deque->bottom, memory_order_relaxed);
    atomic_store_explicit(&deque->items[bottom % 64], item, memory_order_relaxed);
    atomic_store_explicit(&deque->bottom, bottom + 1, memory_order_release);
}

void *deque_take(struct deque *deque) {
    long bottom = atomic_load_explicit(&deque->bottom, memory_order_relaxed) - 1;
    atomic_store_explicit(&deque->bottom, bottom, memory_order_relaxed); // STORE
    // FENCE
    long top = atomic_load_explicit(&deque->top, memory_order_relaxed); // LOAD
    void *item = top <= bottom ? deque->items[bottom % 64] : 0;
    if (top < bottom)
        return item;
    if (top == bottom && !atomic_compare_exchange_strong(&deque->top, &top, top + 1))
        item = 0;
    atomic_store_explicit(&deque->bottom, bottom + 1, memory_order_relaxed);
    return item;
}

void *deque_steal(struct deque *deque) {
    long top = atomic_load(&deque->top);
    if (top >= atomic_load(&deque->bottom))
        return 0;
    void *item = deque->items[top % 64];
    return atomic_compare_exchange_strong(&deque->top, &top, top + 1) ? item : 0;
}
