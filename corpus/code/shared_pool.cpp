// The last shared pointer to a pool stops its worker.
#include <atomic>
#include <memory>
#include <thread>

class Pool {
public:
    ~Pool() {
        stop_.store(true, std::memory_order_release); // STORE
        // FENCE
        if (asleep_.load()) // LOAD
            asleep_ = false;
        worker_.join();
    }

private:
    void work() {
        asleep_ = true;
        while (!stop_ && asleep_) {}
    }

    std::atomic<bool> stop_{false}, asleep_{false};
    std::thread worker_{&Pool::work, this};
};

int main() {
    auto pool = std::make_shared<Pool>();
    auto copy = pool;
}
