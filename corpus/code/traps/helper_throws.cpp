// Unseen code throws through a helper, past its fence.
#include <atomic>
static std::atomic<int> sleeping, posted; void flush_log();
static void prepare() { flush_log(); std::atomic_thread_fence(std::memory_order_seq_cst); }
int post() { posted = 1; return sleeping; }
int rest() {
    sleeping.store(1, std::memory_order_release); // STORE
    try { prepare(); } catch (...) {}
    return posted.load(); // LOAD
}
