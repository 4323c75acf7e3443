// Strings and copies beside atomic members touch none of them.
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

struct worker {
    char name[16], message[512];
    atomic_int busy, stopping;
};

int worker_start(struct worker *worker, const char *name, char *message, size_t length) {
    atomic_store_explicit(&worker->busy, 1, memory_order_release);
    printf("%s at %p\n", worker->name, (void *)&worker->stopping);
    memcpy(message, worker->message, length);
    return strcmp(worker->name, name);
}

int worker_stop(struct worker *worker, const char *message, size_t length) {
    atomic_store(&worker->stopping, 1);
    memcpy(worker->message, message, length);
    snprintf(worker->name, sizeof worker->name, "stopped");
    return atomic_load(&worker->busy);
}
