// The load is in a handler, which runs when the call between the two accesses throws.
#include <atomic>

static std::atomic<int> busy, stopping;

static void check(int input) {
    if (input < 0)
        throw input;
}

bool work(int input) {
    try {
        busy.store(1, std::memory_order_release); // STORE
        // FENCE
        check(input);
        return true;
    } catch (...) {
        return !stopping.load(); // LOAD
    }
}

bool stop() {
    stopping.store(1);
    return !busy.load();
}
