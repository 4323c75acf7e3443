// In a library, a node is published by an assembly compare-exchange.
#include <stdatomic.h>
#include <stdlib.h>
struct node { atomic_int asleep; };
static struct node *volatile tail; static atomic_int ready;
int wake(void) { atomic_store(&ready, 1); struct node *n = tail; return n && atomic_load(&n->asleep); }
int park(void) {
    struct node *n = calloc(1, sizeof *n), *old;
    __asm__ volatile("lock cmpxchgq %2, %1" : "=a"(old), "+m"(tail) : "r"(n), "0"((struct node *)0) : "memory");
    atomic_store_explicit(&n->asleep, 1, memory_order_release); // STORE
    return atomic_load(&ready); // LOAD
}
