// A value under Concurrency Kit's big-reader lock.
#include <ck_brlock.h>

static ck_brlock_t lock = CK_BRLOCK_INITIALIZER;
static int value;

void reader_join(ck_brlock_reader_t *reader) { ck_brlock_read_register(&lock, reader); }

void reader_leave(ck_brlock_reader_t *reader) { ck_brlock_read_unregister(&lock, reader); }

int value_get(ck_brlock_reader_t *reader) {
    ck_brlock_read_lock(&lock, reader);
    int seen = value;
    ck_brlock_read_unlock(reader);
    return seen;
}

void value_set(int next) {
    ck_brlock_write_lock(&lock);
    value = next;
    ck_brlock_write_unlock(&lock);
}
