// One program is started twice, as client and server, on a named segment.
// no witness
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/shm.h>
struct latch { atomic_int set, sleeping; };
int main(int argc, char **argv) {
    struct latch *l = shmat(atoi(argv[1]), 0, 0);
    if (argc > 2) { atomic_store(&l->set, 1); return atomic_load(&l->sleeping); }
    atomic_store_explicit(&l->sleeping, 1, memory_order_release); // STORE
    return atomic_load(&l->set); // LOAD
}
