// The queue lock of Mellor-Crummey and Scott, with its nodes on the stack. It needs no fence.
#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>

struct node {
    _Atomic(struct node *) next;
    atomic_int waiting;
};
static _Atomic(struct node *) tail;
static long total;

static void acquire(struct node *self) {
    atomic_store_explicit(&self->next, NULL, memory_order_relaxed);
    atomic_store_explicit(&self->waiting, 1, memory_order_relaxed);
    struct node *before = atomic_exchange(&tail, self);
    if (before) {
        atomic_store_explicit(&before->next, self, memory_order_release);
        while (atomic_load_explicit(&self->waiting, memory_order_acquire))
            __builtin_ia32_pause();
    }
}

static void release(struct node *self) {
    struct node *expected = self, *next;
    if (atomic_compare_exchange_strong(&tail, &expected, NULL))
        return;
    while (!(next = atomic_load_explicit(&self->next, memory_order_acquire)))
        ;
    atomic_store_explicit(&next->waiting, 0, memory_order_release);
}

static void *add(void *unused) {
    struct node node;
    acquire(&node);
    total++;
    release(&node);
    return NULL;
}

int main(void) {
    pthread_t threads[3];
    for (int i = 0; i < 3; i++)
        pthread_create(&threads[i], NULL, add, NULL);
    for (int i = 0; i < 3; i++)
        pthread_join(threads[i], NULL);
    return total != 3;
}
