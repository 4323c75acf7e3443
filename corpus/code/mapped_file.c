// Each call maps the same file, once the caller has switched the library on.
#include <stdatomic.h>
#include <sys/mman.h>

struct page { atomic_int wants[2]; };
volatile int enabled;

int try_enter(int file, int me) {
    if (!enabled)
        return 0;
    struct page *page = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    atomic_store_explicit(&page->wants[me], 1, memory_order_release); // STORE
    // FENCE
    return !atomic_load(&page->wants[!me]); // LOAD
}
