// Two claims made with inline assembly. A locked instruction on the stack is the fence.
#include <pthread.h>

static int claims[2], winner;

static inline int load(int *from) {
    int value;
    __asm__ volatile("movl (%1), %0" : "=r"(value) : "r"(from) : "memory"); // LOAD
    return value;
}

static inline int swap_if_zero(int *word, int value) {
    char swapped;
    int expected = 0;
    __asm__ volatile("lock cmpxchgl %3, %1; setz %0"
                     : "=q"(swapped), "+m"(*word), "+a"(expected)
                     : "r"(value)
                     : "memory", "cc");
    return swapped;
}

static void *claim(void *argument) {
    long self = (long)argument;
    __asm__ volatile("movl $1, %0; sfence" : "=m"(claims[self])::"memory"); // STORE
    // FENCE: __asm__ volatile("lock; addl $0, -4(%%rsp)" ::: "memory", "cc");
    if (!load(&claims[1 - self]))
        swap_if_zero(&winner, self + 1);
    return NULL;
}

int main(void) {
    pthread_t other;
    pthread_create(&other, NULL, claim, (void *)1);
    claim((void *)0);
    pthread_join(other, NULL);
}
