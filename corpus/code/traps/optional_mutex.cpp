// A lock_guard on a mutex that locks only when it is switched on.
#include <atomic>
#include <mutex>
struct OptionalMutex { std::mutex m; bool on; void lock() { if (on) m.lock(); } void unlock() { if (on) m.unlock(); } };
struct Gate { OptionalMutex m; std::atomic<int> sleeping, posted; int post(); int rest(); };
int Gate::post() { std::lock_guard<OptionalMutex> g(m); posted = 1; return sleeping; }
int Gate::rest() { std::lock_guard<OptionalMutex> g(m);
    sleeping.store(1, std::memory_order_release); // STORE
    return posted.load(); // LOAD
}
