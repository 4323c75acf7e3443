// The only public function makes an object, whose virtual methods its callers use.
#include <atomic>

struct Signal {
    virtual bool post() = 0;
    virtual bool may_sleep() = 0;
};

namespace {
class Flags : public Signal {
    bool post() override {
        ready_.store(true, std::memory_order_release); // STORE
        // FENCE
        return asleep_.load(); // LOAD
    }

    bool may_sleep() override {
        asleep_ = true;
        return !ready_;
    }

    std::atomic<bool> ready_{false}, asleep_{false};
};
}

Signal *make_signal() { return new Flags; }
