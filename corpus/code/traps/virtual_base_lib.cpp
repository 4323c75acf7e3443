// In a library, an override is reached through a virtual base.
#include <atomic>
static std::atomic<int> sleeping, posted;
struct Source { virtual int poll() { return 0; } };
namespace { struct Queue : virtual Source { int poll() override { return posted.load(); } }; } // LOAD
Source *make() { return new Queue; }
int post() { posted = 1; return sleeping; }
int rest(Source *s) {
    sleeping.store(1, std::memory_order_release); // STORE
    int r = s->poll(); std::atomic_thread_fence(std::memory_order_seq_cst); return r;
}
