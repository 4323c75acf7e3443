// The last owner of a shared_ptr calls its deleter through a pointer.
#include <atomic>
#include <memory>
#include <thread>
static std::atomic<int> left, right;
static void finish(int *seen) {
    left.store(1, std::memory_order_release); // STORE
    // FENCE
    *seen = right.load(); // LOAD
}
int main() {
    int first = 0;
    std::thread thread([&] { std::shared_ptr<int> guard(&first, finish); });
    right = 1;
    int second = left;
    thread.join();
    return first + second == 0;
}
