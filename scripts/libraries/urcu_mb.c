// One pointer guarded by liburcu's memory-barrier flavour. The library's own registry and grace
// period are not in its headers, so `reader_join` and `node_replace` stand in for them.
#define _LGPL_SOURCE
#include <urcu/urcu-mb.h>

struct urcu_gp urcu_mb_gp = {.ctr = URCU_GP_COUNT};
DEFINE_URCU_TLS(struct urcu_reader, urcu_mb_reader);

static pthread_mutex_t registry_lock = PTHREAD_MUTEX_INITIALIZER;
static CDS_LIST_HEAD(registry);
static void *current;

void reader_join(void) {
    pthread_mutex_lock(&registry_lock);
    cds_list_add(&URCU_TLS(urcu_mb_reader).node, &registry);
    pthread_mutex_unlock(&registry_lock);
}

void *node_enter(void) {
    urcu_mb_read_lock();
    return CMM_LOAD_SHARED(current);
}

void node_leave(void) { urcu_mb_read_unlock(); }

// Returns the old node once no reader can hold it.
void *node_replace(void *next) {
    void *old = uatomic_xchg(&current, next);
    struct urcu_reader *reader;
    pthread_mutex_lock(&registry_lock);
    cds_list_for_each_entry(reader, &registry, node) {
        for (;;) {
            uatomic_set(&urcu_mb_gp.futex, -1);
            cmm_smp_mb();
            if (urcu_common_reader_state(&urcu_mb_gp, &reader->ctr) == URCU_READER_INACTIVE)
                break;
            futex_async(&urcu_mb_gp.futex, FUTEX_WAIT, -1, NULL, NULL, 0);
        }
    }
    pthread_mutex_unlock(&registry_lock);
    return old;
}
