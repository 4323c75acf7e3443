// Store buffering, with new threads for each of many rounds.
#include <atomic>
#include <cstdio>
#include <functional>
#include <thread>

std::atomic<int> x, y;
int seen_x, seen_y;

static void run(std::function<void()> task) { task(); }

int main() {
    for (int round = 0; round < 100000; round++) {
        x = y = 0;
        std::thread first(run, [] {
            x.store(1, std::memory_order_relaxed); // STORE
            // FENCE
            seen_y = y.load(std::memory_order_relaxed); // LOAD
        });
        std::thread second([] {
            y.store(1);
            seen_x = x.load();
        });
        first.join();
        second.join();
        if (!seen_x && !seen_y)
            std::printf("%d\n", round);
    }
}
