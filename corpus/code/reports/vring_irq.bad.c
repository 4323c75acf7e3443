// An in-order device queue whose driver mutes interrupts while it collects completions.
// Only one thread at a time calls queue_complete, and only one at a time calls queue_service.
#include <stdint.h>
#include <sys/eventfd.h>

#define compiler_barrier() __asm__ volatile("" ::: "memory")
#define full_barrier() __asm__ volatile("lock; orl $0, (%%rsp)" ::: "memory", "cc")

enum { MUTED = 1 };

struct queue {
    volatile uint16_t done_index;
    volatile uint16_t driver_flags;
    uint16_t device_count;
    uint16_t driver_count;
    int irq_fd;
};

void queue_complete(struct queue *q, uint16_t requests) {
    q->device_count += requests;
    compiler_barrier();
    q->done_index = q->device_count; // STORE
    compiler_barrier();
    if (!(q->driver_flags & MUTED)) // LOAD
        eventfd_write(q->irq_fd, 1);
}

unsigned queue_service(struct queue *q) {
    unsigned collected = 0;
    do {
        q->driver_flags = MUTED;
        full_barrier();
        uint16_t now = q->done_index;
        collected += (uint16_t)(now - q->driver_count);
        q->driver_count = now;
        q->driver_flags = 0;
        full_barrier();
    } while (q->done_index != q->driver_count);
    return collected;
}

// flags: --one-thread queue_complete --one-thread queue_service
