// A lock_guard on an adapter takes the shared side of a lock.
#include <atomic>
#include <mutex>
#include <shared_mutex>
struct ReadSide { std::shared_mutex m; void lock() { m.lock_shared(); } void unlock() { m.unlock_shared(); } };
struct Table { ReadSide side; std::atomic<int> sleeping, posted; int post(); int rest(); };
int Table::post() { std::scoped_lock g(side); posted = 1; return sleeping; }
int Table::rest() { std::scoped_lock g(side);
    sleeping.store(1, std::memory_order_release); // STORE
    return posted.load(); // LOAD
}
