// In a library, a stored byte pointer leads into a word that the writer loads whole.
#include <stdatomic.h>
#include <stdint.h>
static uint32_t readers; static atomic_int writer; static __thread uint8_t *mine;
void attach(int i) { mine = (uint8_t *)&readers + i; }
int write_lock(void) { atomic_store(&writer, 1); return !__atomic_load_n(&readers, __ATOMIC_SEQ_CST); }
int read_lock(void) {
    __atomic_store_n(mine, 1, __ATOMIC_RELEASE); // STORE
    return !atomic_load(&writer); // LOAD
}
