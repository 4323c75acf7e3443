// The same mistakes behind wrappers, callees and loops, each beside code that is right.
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

static inline int load(int *cell) { return __atomic_load_n(cell, __ATOMIC_RELAXED); }
static inline void store(int *cell, int value, int order) { __atomic_store_n(cell, value, order); }
static inline void write_barrier(void) { __atomic_thread_fence(__ATOMIC_RELEASE); }
static inline void read_barrier(void) { __atomic_thread_fence(__ATOMIC_ACQUIRE); }
static void enter(pthread_mutex_t *mutex) { if (pthread_mutex_lock(mutex)) abort(); }
static void leave(pthread_mutex_t *mutex) { if (pthread_mutex_unlock(mutex)) abort(); }

struct job { int done; int result; int users; int polls; pthread_mutex_t mutex; };

void finish(struct job *job, int result) {
    job->result = result;
    store(&job->done, 1, __ATOMIC_RELAXED); // ruleid: relaxed-publish
}
void finish_with_release(struct job *job, int result) {
    job->result = result;
    store(&job->done, 1, __ATOMIC_RELEASE);
}
void finish_with_barrier(struct job *job, int result) {
    job->result = result;
    write_barrier();
    store(&job->done, 1, __ATOMIC_RELAXED);
}

int await(struct job *job) {
    while (!load(&job->done)) {} // ruleid: relaxed-consume
    return job->result;
}
int await_with_barrier(struct job *job) {
    while (!load(&job->done)) {}
    read_barrier();
    return job->result;
}
int is_done(struct job *job) { return load(&job->done); }

void use(struct job *job) { __atomic_fetch_add(&job->users, 1, __ATOMIC_RELAXED); }
void use_plainly(struct job *job) { job->users += 2; } // ruleid: mixed-access
void reset(struct job *job) { job->users = 0; }
struct job *new_job(void) {
    struct job *job = calloc(1, sizeof *job);
    job->users++;
    return job;
}

static void pause_briefly(void) { usleep(10); }
static void pause_unlocked(struct job *job) {
    leave(&job->mutex);
    pause_briefly();
    enter(&job->mutex);
}
static void only_called_locked(void) { sleep(1); } // ruleid: sleep-under-lock

void poll_job(struct job *job) {
    enter(&job->mutex);
    job->polls++;
    pause_briefly(); // ruleid: sleep-under-lock
    pause_unlocked(job);
    only_called_locked();
    leave(&job->mutex);
    pause_briefly();
}
