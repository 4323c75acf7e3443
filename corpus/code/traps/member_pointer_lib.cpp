// In a library, a pointer to member picks a flag of a struct that starts with a name.
#include <atomic>
struct Worker { char name[16]; std::atomic<bool> idle, stop; };
static Worker w; static std::atomic<bool> Worker::*which = &Worker::idle;
int halt() { w.stop = true; return w.idle.load(); }
int rest() {
    (w.*which).store(true, std::memory_order_release); // STORE
    return w.stop.load(); // LOAD
}
