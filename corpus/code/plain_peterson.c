// Peterson's lock as a textbook prints it, taken many times.
#include <assert.h>
#include <pthread.h>

int flag[2], turn;
long counter;

static void lock(int self) {
    flag[self] = 1; // STORE
    turn = 1 - self; // STORE
    // FENCE
    while (flag[1 - self] == 1 && turn == 1 - self) // LOAD
        ;
}

static void *work(void *argument) {
    int self = *(int *)argument;
    for (int i = 0; i < 1000000; i++) {
        lock(self);
        counter++;
        flag[self] = 0;
    }
    return NULL;
}

int main(void) {
    pthread_t threads[2];
    int ids[2];
    for (int i = 0; i < 2; i++) {
        ids[i] = i;
        if (pthread_create(&threads[i], NULL, work, &ids[i]) != 0)
            return 1;
    }
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
    assert(counter == 2000000);
}
