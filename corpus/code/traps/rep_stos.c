// Flags are cleared with a string instruction.
#include <stdatomic.h>
static volatile char pending[8]; static atomic_int queued;
int post(int i) { atomic_fetch_add(&queued, 1); return pending[i]; }
void mark(int i) { pending[i] = 1; atomic_thread_fence(memory_order_seq_cst); }
int drain(void) {
    void *d = (void *)pending; long n = 8;
    __asm__ volatile("rep stosb" : "+D"(d), "+c"(n) : "a"(0) : "memory"); // STORE
    return atomic_load(&queued); // LOAD
}
