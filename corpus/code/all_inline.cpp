// Every method is defined in its class, so the file exports nothing.
#include <atomic>

class Signal {
public:
    bool post() {
        ready_.store(true, std::memory_order_release); // STORE
        // FENCE
        return asleep_.load(); // LOAD
    }

    bool may_sleep() {
        asleep_ = true;
        return !ready_;
    }

private:
    std::atomic<bool> ready_{false}, asleep_{false};
};
