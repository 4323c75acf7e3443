// The reclaimer copies the whole table of hazard pointers before it searches it.
#include <stdatomic.h>
#include <string.h>

struct domain {
    void *_Atomic current;
    void *_Atomic hazards[64];
    atomic_int count;
};

int protect(struct domain *domain, int slot, void *node) {
    atomic_store(&domain->hazards[slot], node);
    return atomic_load(&domain->current) == node;
}

void retire(struct domain *domain, void *snapshot[64]) {
    atomic_store_explicit(&domain->current, NULL, memory_order_release); // STORE
    // FENCE
    memcpy(snapshot, domain->hazards, sizeof domain->hazards); // LOAD
}

void retire_some(struct domain *domain, void **snapshot, size_t slots) {
    atomic_store_explicit(&domain->current, NULL, memory_order_release); // STORE
    // FENCE
    memcpy(snapshot, domain->hazards, slots * sizeof *snapshot); // LOAD
}
