// One pointer guarded by Concurrency Kit's hazard pointers. The library's own scan is not in its
// headers, so `node_replace` stands in for it.
#include <ck_hp.h>

static void *current;

void *node_protect(ck_hp_record_t *record) {
    for (;;) {
        void *node = ck_pr_load_ptr(&current);
        ck_hp_set_fence(record, 0, node);
        if (ck_pr_load_ptr(&current) == node)
            return node;
    }
}

void node_release(ck_hp_record_t *record) { ck_hp_set(record, 0, NULL); }

// Returns the old node if the reader does not hold it, so that it can be freed.
void *node_replace(ck_hp_record_t *reader, void *next) {
    void *old = ck_pr_fas_ptr(&current, next);
    return ck_pr_load_ptr(&reader->pointers[0]) == old ? NULL : old;
}
