// The handler asks the worker to reload, and wakes it only if it sleeps.
// no witness
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static atomic_int reload, sleeping;

static void on_hangup(int number) {
    atomic_store_explicit(&reload, 1, memory_order_release); // STORE
    // FENCE
    if (atomic_load(&sleeping)) // LOAD
        write(1, "!", 1);
}

static void *worker(void *unused) {
    atomic_store(&sleeping, 1);
    if (!atomic_load(&reload))
        pause();
    return unused;
}

int main(void) {
    struct sigaction action = {.sa_handler = on_hangup}, former;
    sigemptyset(&action.sa_mask);
    sigaction(SIGHUP, &action, &former);
    pthread_t thread;
    pthread_create(&thread, NULL, worker, NULL);
    pthread_join(thread, NULL);
    sigaction(SIGHUP, &former, NULL);
}
