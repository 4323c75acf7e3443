// The other thread gets its pointer from the kernel.
// no witness
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/epoll.h>

struct connection {
    atomic_int closing, reading;
};

static int poller;

static void *serve(void *unused) {
    struct epoll_event event;
    epoll_wait(poller, &event, 1, -1);
    struct connection *connection = event.data.ptr;
    atomic_store(&connection->reading, 1);
    return atomic_load(&connection->closing) ? unused : NULL;
}

int main(void) {
    poller = epoll_create1(0);
    pthread_t thread;
    pthread_create(&thread, NULL, serve, NULL);
    struct connection *connection = calloc(1, sizeof *connection);
    epoll_ctl(poller, EPOLL_CTL_ADD, 0, &(struct epoll_event){EPOLLIN, {.ptr = connection}});
    atomic_store_explicit(&connection->closing, 1, memory_order_release); // STORE
    // FENCE
    return atomic_load(&connection->reading); // LOAD
}
