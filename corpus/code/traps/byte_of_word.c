// A byte pointer kept in a context leads into a word that the other side loads whole.
// no witness
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
static uint32_t readers; static atomic_int writer;
struct ctx { uint8_t *mine; };
static void *reader(void *a) {
    struct ctx *c = a;
    __atomic_store_n(c->mine, 1, __ATOMIC_RELEASE); // STORE
    return (void *)(long)atomic_load(&writer); // LOAD
}
int main(void) { struct ctx c = {(uint8_t *)&readers + 1}; pthread_t t; pthread_create(&t, 0, reader, &c); atomic_store(&writer, 1); int r = __atomic_load_n(&readers, __ATOMIC_SEQ_CST); pthread_join(t, 0); return r; }
