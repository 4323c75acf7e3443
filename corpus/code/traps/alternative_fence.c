// The mfence stands in another section, to be patched in at run time.
#include <stdatomic.h>
static atomic_int sleeping, posted;
int post(void) { atomic_store(&posted, 1); return atomic_load(&sleeping); }
int rest(void) {
    atomic_store_explicit(&sleeping, 1, memory_order_release); // STORE
    __asm__ volatile("nop; nop; nop\n.pushsection .altinstr_replacement,\"ax\"\nmfence\n.popsection" ::: "memory");
    return atomic_load(&posted); // LOAD
}
