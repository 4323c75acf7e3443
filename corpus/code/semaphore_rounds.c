// Store buffering on plain ints, run round after round between semaphores.
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

static sem_t begin[2], end;
int x, y, seen_x, seen_y;

static void *first(void *unused) {
    for (;;) {
        sem_wait(&begin[0]);
        x = 1; // STORE
        // FENCE
        seen_y = y; // LOAD
        sem_post(&end);
    }
}

static void *second(void *unused) {
    for (;;) {
        sem_wait(&begin[1]);
        y = 1; // STORE
        // FENCE
        seen_x = x; // LOAD
        sem_post(&end);
    }
}

int main(void) {
    pthread_t threads[2];
    sem_init(&begin[0], 0, 0);
    sem_init(&begin[1], 0, 0);
    sem_init(&end, 0, 0);
    pthread_create(&threads[0], NULL, first, NULL);
    pthread_create(&threads[1], NULL, second, NULL);
    for (int round = 0, reordered = 0; round < 100000; round++) {
        x = y = 0;
        sem_post(&begin[0]);
        sem_post(&begin[1]);
        sem_wait(&end);
        sem_wait(&end);
        if (seen_x == 0 && seen_y == 0)
            printf("%d in %d\n", ++reordered, round);
    }
}
