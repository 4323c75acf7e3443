// Each store is reached only through something that the standard library does.
// no witness
#include <atomic>
#include <chrono>
#include <exception>
#include <memory>
#include <thread>

static std::atomic<bool> closed, waiting;

int main() {
    std::thread waiter([] {
        waiting = true;
        closed.load();
    });
    auto start = std::chrono::steady_clock::now();
    if (std::chrono::steady_clock::now() - start > std::chrono::seconds(5)) {
        closed.store(true, std::memory_order_release); // STORE
        // FENCE
        waiting.load(); // LOAD
    }
    auto first = std::make_shared<int>(), second = first;
    if (second.use_count() == 2) {
        closed.store(true, std::memory_order_release); // STORE
        // FENCE
        waiting.load(); // LOAD
    }
    try {
        std::rethrow_exception(std::make_exception_ptr(1));
    } catch (int) {
        closed.store(true, std::memory_order_release); // STORE
        // FENCE
        waiting.load(); // LOAD
    }
    waiter.join();
}
