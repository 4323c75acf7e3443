// Pending flags are cleared with memset before the queue is looked at.
#include <stdatomic.h>
#include <string.h>
static atomic_char pending[8]; static atomic_int queued;
int post(int i) { atomic_fetch_add(&queued, 1); if (atomic_load(&pending[i])) return 0; atomic_store(&pending[i], 1); return 1; }
int drain(void) {
    memset((void *)pending, 0, sizeof pending); // STORE
    return atomic_load(&queued); // LOAD
}
