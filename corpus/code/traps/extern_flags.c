// A program shares two exported flags with a runtime that is not in view.
// no witness
#include <stdatomic.h>
extern atomic_int rt_in_native, rt_stop_requested;
void rt_start(void); void rt_block(void);
int main(void) {
    rt_start();
    atomic_store_explicit(&rt_in_native, 0, memory_order_release); // STORE
    if (atomic_load(&rt_stop_requested)) // LOAD
        rt_block();
}
