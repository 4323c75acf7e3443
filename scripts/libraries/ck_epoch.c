// One pointer guarded by Concurrency Kit's epochs. The library's own grace period is not in its
// headers, so `node_replace` stands in for it.
#include <ck_epoch.h>

static void *current;

void *node_enter(ck_epoch_record_t *record) {
    ck_epoch_begin(record, NULL);
    return ck_pr_load_ptr(&current);
}

void node_leave(ck_epoch_record_t *record) { ck_epoch_end(record, NULL); }

// Returns the old node once the reader cannot hold it.
void *node_replace(ck_epoch_t *global, ck_epoch_record_t *reader, void *next) {
    void *old = ck_pr_fas_ptr(&current, next);
    unsigned int epoch = ck_pr_faa_uint(&global->epoch, 1) + 1;
    while (ck_pr_load_uint(&reader->active) && ck_pr_load_uint(&reader->epoch) != epoch)
        ck_pr_stall();
    return old;
}
