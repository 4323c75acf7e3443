// A program gives a function-local static to a plugin that is not in view.
// no witness
#include <atomic>
struct Safepoint { std::atomic<int> running{0}, requested{0}; };
static Safepoint &safepoint() { static Safepoint s; return s; }
void start_collector(Safepoint &); void yield_to_collector();
int main() {
    start_collector(safepoint());
    safepoint().running.store(1, std::memory_order_release); // STORE
    if (safepoint().requested.load()) yield_to_collector(); // LOAD
}
