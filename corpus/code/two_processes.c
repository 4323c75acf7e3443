// The program is started twice, and the two processes share a page.
// no witness
#include <fcntl.h>
#include <stdatomic.h>
#include <sys/mman.h>

int main(int count, char **words) {
    int file = shm_open("/flags", O_RDWR, 0), me = count > 1;
    atomic_int *wants = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    atomic_store_explicit(&wants[me], 1, memory_order_release); // STORE
    // FENCE
    return atomic_load(&wants[!me]); // LOAD
}
