// The reclaimer copies the hazard pointers with memcpy.
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
static void *_Atomic hazards[4]; static void *_Atomic current;
void *protect(int i) { void *p = atomic_load(&current); atomic_store(&hazards[i], p); return atomic_load(&current) == p ? p : 0; }
int retire(void *old, void *fresh) {
    void *seen[4];
    atomic_store_explicit(&current, fresh, memory_order_release); // STORE
    memcpy(seen, (void *)hazards, sizeof seen); // LOAD
    atomic_thread_fence(memory_order_seq_cst);
    for (int i = 0; i < 4; i++) if (seen[i] == old) return 0;
    free(old); return 1;
}
