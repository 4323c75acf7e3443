// Code outside can reach this cell, but nothing loads it, and there is no peer to do so.
#include <stdatomic.h>

struct gate { atomic_int open; };

void open_gate(struct gate *gate) { atomic_store_explicit(&gate->open, 1, memory_order_release); }
