// A library's error routine jumps past the fence, as libpng's does.
#include <stdatomic.h>
#include <setjmp.h>
static atomic_int sleeping, posted; void decode(jmp_buf);
int post(void) { atomic_store(&posted, 1); return atomic_load(&sleeping); }
int rest(void) {
    jmp_buf env;
    if (setjmp(env)) return atomic_load(&posted); // LOAD
    atomic_store_explicit(&sleeping, 1, memory_order_release); // STORE
    decode(env); atomic_thread_fence(memory_order_seq_cst); return 0;
}
