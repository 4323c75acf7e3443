// The handler gets its pointer from the exception.
// no witness
#include <atomic>
#include <thread>

struct Job {
    std::atomic<bool> failed{false}, waiting{false};
};

struct Failure {
    Job *job;
};

int main() {
    Job job;
    std::thread waiter([&] {
        job.waiting = true;
        job.failed.load();
    });
    try {
        throw Failure{&job};
    } catch (const Failure &failure) {
        failure.job->failed.store(true, std::memory_order_release); // STORE
        // FENCE
        failure.job->waiting.load(); // LOAD
    }
    waiter.join();
}
