// A thread sets its own flag through %fs, as glibc's THREAD_SETMEM does.
#include <stdatomic.h>
static __thread volatile int in_scope; static volatile int *_Atomic slot; static atomic_int closing;
void attach(void) { atomic_store(&slot, &in_scope); }
int enter(void) {
    long offset = (char *)&in_scope - (char *)__builtin_thread_pointer();
    __asm__ volatile("movl $1, %%fs:(%0)" :: "r"(offset) : "memory"); // STORE
    return atomic_load(&closing); // LOAD
}
int shut(void) { atomic_store(&closing, 1); return *atomic_load(&slot); }
