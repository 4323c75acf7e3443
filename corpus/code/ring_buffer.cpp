// A ring for one producer and one consumer, which needs no fence.
#include <array>
#include <atomic>
#include <cstddef>
#include <thread>

template <typename T, std::size_t N> class Ring {
public:
    bool push(T item) {
        auto tail = tail_.load(std::memory_order_relaxed);
        if (tail - head_.load(std::memory_order_acquire) == N)
            return false;
        items_[tail % N] = item;
        tail_.store(tail + 1, std::memory_order_release);
        return true;
    }

    bool pop(T &item) {
        auto head = head_.load(std::memory_order_relaxed);
        if (head == tail_.load(std::memory_order_acquire))
            return false;
        item = items_[head % N];
        head_.store(head + 1, std::memory_order_release);
        return true;
    }

private:
    std::array<T, N> items_{};
    alignas(64) std::atomic<std::size_t> head_{0};
    alignas(64) std::atomic<std::size_t> tail_{0};
};

static Ring<int, 4> ring;

int main() {
    std::thread producer([] {
        for (int i = 0; i < 3; i++)
            while (!ring.push(i))
                std::this_thread::yield();
    });
    producer.join();
    int sum = 0;
    std::thread consumer([&sum] {
        for (int i = 0, item; i < 3; i++) {
            while (!ring.pop(item))
                std::this_thread::yield();
            sum += item;
        }
    });
    consumer.join();
    return sum != 3;
}
