// A library hands out a pointer to a static slot, and gets it back.
#include <atomic>
struct Slot { std::atomic<int> active; };
static Slot slots[4]; static std::atomic<int> writer;
Slot *attach(int i) { return &slots[i]; }
bool write_lock(int i) { writer = 1; return !slots[i].active; }
bool read_lock(Slot *mine) {
    mine->active.store(1, std::memory_order_release); // STORE
    return !writer.load(); // LOAD
}
