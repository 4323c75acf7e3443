// A mailbox on the heap, reached through a table of operations. The sender skips the mutex and the
// signal unless the receiver says that it sleeps.
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

struct channel;
struct operations {
    void (*send)(struct channel *, int);
};
struct channel {
    const struct operations *operations;
    atomic_int *message;
    atomic_bool sleeping;
    pthread_mutex_t mutex;
    pthread_cond_t arrived;
};

static void send(struct channel *channel, int message) {
    atomic_store_explicit(channel->message, message, memory_order_release); // STORE
    // FENCE
    if (atomic_load(&channel->sleeping)) { // LOAD
        pthread_mutex_lock(&channel->mutex);
        pthread_cond_signal(&channel->arrived);
        pthread_mutex_unlock(&channel->mutex);
    }
}

static const struct operations operations = {send};

static void *sender(void *argument) {
    struct channel *channel = argument;
    channel->operations->send(channel, 7);
    return NULL;
}

int main(void) {
    struct channel *channel = calloc(1, sizeof *channel);
    channel->operations = &operations;
    channel->message = calloc(1, sizeof *channel->message);
    pthread_mutex_init(&channel->mutex, NULL);
    pthread_cond_init(&channel->arrived, NULL);
    pthread_t thread;
    pthread_create(&thread, NULL, sender, channel);
    pthread_mutex_lock(&channel->mutex);
    atomic_store(&channel->sleeping, 1);
    while (!atomic_load(channel->message))
        pthread_cond_wait(&channel->arrived, &channel->mutex);
    pthread_mutex_unlock(&channel->mutex);
    pthread_join(thread, NULL);
    free(channel);
}
