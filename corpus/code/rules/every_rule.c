// A library with something for each clause and guard in `rules/code`. Its IR is checked with the
// contract `foreign = ["foreign_*"]`, and with `owner_*` on one thread.
#include <pthread.h>
#include <stdatomic.h>
#include <ucontext.h>

#define PUT(cell, value) atomic_store_explicit(&(cell), value, memory_order_release)
#define GET(cell) atomic_load_explicit(&(cell), memory_order_acquire)

static atomic_int near, far, differs;
static atomic_int x, y, same, unread, constant, owned, locked, foreign_word, foreign_sink;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
atomic_int exported;
struct ring { atomic_int head, tail, flags, doorbell; };
void outside(void);

// So many accesses keep a function from being copied into its callers.
#define THRICE(statement) statement; statement; statement
#define LARGE THRICE(THRICE(PUT(unread, 0); PUT(unread, 0)))
static void large_passes(void) { LARGE; }
static void large_stores(int n) { LARGE; PUT(near, n); }
static int large_loads(void) { LARGE; return GET(far); }
static int large_calls(void) { LARGE; return large_loads(); }

static void passes(int n) { if (n) passes(n - 1); else PUT(same, 1); }
static void fences(int n) { if (n) fences(n - 1); else atomic_thread_fence(memory_order_seq_cst); }
static void stores(int n) { if (n) stores(n - 1); else PUT(x, n); }
static int loads(int n) { return n ? loads(n - 1) : GET(y); }
static int loads_deeper(int n) { return n > 9 ? loads_deeper(n - 1) : loads(n); }
static int loads_late(int n) { return n ? loads_late(n - 1) : (fences(n), GET(y)); }
static int only_late(int n) { return n ? only_late(n - 1) : GET(x); }
static int calls_late(int n) { return n > 9 ? calls_late(n - 1) : (fences(n), only_late(n)); }
static void switches(ucontext_t *to, int n) { if (n) switches(to, n - 1); else setcontext(to); }
static void switches_late(ucontext_t *to, int n) {
    if (n) switches_late(to, n - 1); else fences(n), setcontext(to);
}
static void switches_on_guess(ucontext_t *to, int n) {
    if (n) switches_on_guess(to, n - 1); else setcontext(to);
}
static int after_recursion(int n) { return n ? after_recursion(n - 1) + GET(y) : 0; }
static int fenced_recursion(int n) {
    if (n) return fenced_recursion(n - 1) + GET(y);
    fences(n);
    return 0;
}
static int late_recursion(int n) {
    if (n) return fences(n), late_recursion(n - 1) + GET(y);
    return 0;
}

int left(int n) {
    PUT(x, n);
    passes(n);
    return GET(y);
}
int across(int n) { large_stores(n); large_passes(); return large_calls(); }
int opens_below(void) { return large_calls(); }
int reverse(int n) { atomic_store(&far, n); return GET(near); }
void one(void) { PUT(differs, 1); }
void two(void) { PUT(differs, 2); }
int right(int n) { atomic_store(&y, n); return GET(x); }
int fenced(int n) { PUT(y, n); fences(n); return GET(x); }
int up_and_down(int n) { stores(n); return loads_deeper(n); }
int fenced_below(int n) { PUT(x, n); return loads_late(n); }
int fenced_further_below(int n) { PUT(y, n); return calls_late(n); }
int recursions(int n) { return after_recursion(n) + fenced_recursion(n) + late_recursion(n); }
int forwarded(struct ring *ring, int n) { PUT(ring->head, n); return GET(ring->head); }
int forwarded_global(int n) { PUT(y, n); return loads(n); }
int to_peer(struct ring *ring, int n) { PUT(ring->tail, n); return GET(ring->flags); }
int unobserved(struct ring *ring) { PUT(ring->doorbell, 1); return GET(y) + GET(ring->flags); }
int alone(int n) { PUT(unread, n); return GET(constant); }
int owner_step(int n) { PUT(owned, n); return GET(y) + GET(owned); }
int under_lock(int n) {
    pthread_mutex_lock(&lock);
    PUT(locked, n);
    n = GET(y) + GET(locked);
    pthread_mutex_unlock(&lock);
    return n;
}
int by_contract(void) { PUT(foreign_sink, 1); return GET(foreign_word); }
int guessed(int n) { PUT(exported, n); outside(); outside(); return GET(exported); }
void only_guessed(void) { outside(); }
void doubted(ucontext_t *to, int n) { PUT(x, n); setcontext(to); }
void doubted_below(ucontext_t *to, int n) { PUT(x, n); switches(to, n); }
void undoubted_below(ucontext_t *to, int n) { PUT(x, n); switches_late(to, n); }
void undoubted(ucontext_t *to) { outside(); setcontext(to); }
void undoubted_guess(ucontext_t *to, int n) { outside(); switches_on_guess(to, n); }
