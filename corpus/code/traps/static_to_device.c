// A program hands a static ring to a driver that is not in view.
// no witness
#include <stdatomic.h>
struct ring { atomic_uint tail, need_wakeup; };
static struct ring ring;
void driver_attach(struct ring *); void driver_kick(void);
int main(void) {
    driver_attach(&ring);
    atomic_store_explicit(&ring.tail, 1, memory_order_release); // STORE
    if (atomic_load(&ring.need_wakeup)) // LOAD
        driver_kick();
}
