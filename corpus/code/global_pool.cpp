// The destructor of a global stops its worker, after `main` has returned.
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

Pool pool;

int main() {}
