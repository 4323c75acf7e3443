// A doorbell whose owner sleeps on a one-permit parker until somebody rings.
// One thread alone calls Doorbell::wait and Parker::park; any thread may ring or unpark.
#include <atomic>
#include <condition_variable>
#include <mutex>

class Parker {
public:
    void park();
    void unpark();

private:
    std::atomic<int> permit_{0};
    std::mutex mutex_;
    std::condition_variable wakeup_;
};

class Doorbell {
public:
    unsigned wait();
    void ring();

private:
    std::atomic<unsigned> rings_{0};
    Parker parker_;
};

__attribute__((noinline)) void Parker::park() {
    // A permit left by an earlier unpark is spent without taking the mutex.
    if (permit_.load(std::memory_order_acquire) != 0) {
        permit_.store(0, std::memory_order_relaxed); // STORE
        return;
    }
    std::unique_lock<std::mutex> hold(mutex_);
    while (permit_.exchange(0) == 0)
        wakeup_.wait(hold);
}

void Parker::unpark() {
    std::lock_guard<std::mutex> hold(mutex_);
    if (permit_.exchange(1) == 0)
        wakeup_.notify_one();
}

// Returns the number of rings since the last call.
unsigned Doorbell::wait() {
    for (;;) {
        if (rings_.load() != 0) // LOAD
            return rings_.exchange(0);
        parker_.park();
    }
}

void Doorbell::ring() {
    rings_.fetch_add(1);
    parker_.unpark();
}

// flags: --one-thread Doorbell::wait,Parker::park
