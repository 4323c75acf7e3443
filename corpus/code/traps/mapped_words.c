// A mapped page is used as an array of words.
// no witness
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>
int main(void) {
    volatile uint32_t *page = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, 3, 0);
    page[0] = 1; // STORE
    if (page[16]) // LOAD
        write(4, "k", 1);
}
