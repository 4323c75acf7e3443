// A consumer sleeps on a condition variable; the producer, a virtual method behind a shared
// pointer, takes the mutex only if it sees a sleeper.
#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

struct Task {
    virtual ~Task() = default;
    virtual void run() = 0;
};

class Event : public Task {
public:
    void run() override {
        ready_.store(true, std::memory_order_release); // STORE
        // FENCE
        if (sleepers_.load() > 0) { // LOAD
            std::lock_guard<std::mutex> hold(mutex_);
            wake_.notify_all();
        }
    }

    void wait() {
        std::unique_lock<std::mutex> hold(mutex_);
        ++sleepers_;
        wake_.wait(hold, [this] { return ready_.load(); });
        --sleepers_;
    }

private:
    std::string name_ = "event";
    std::atomic<bool> ready_{false};
    std::atomic<int> sleepers_{0};
    std::mutex mutex_;
    std::condition_variable wake_;
};

int main() {
    auto event = std::make_shared<Event>();
    std::shared_ptr<Task> task = event;
    std::thread producer([task] { task->run(); });
    std::thread consumer(&Event::wait, event.get());
    producer.join();
    consumer.join();
}
