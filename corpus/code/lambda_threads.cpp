// Dekker's flags on the stack of `main`, shared by lambdas in a vector of threads.
#include <atomic>
#include <iostream>
#include <thread>
#include <vector>

int main() {
    std::atomic<bool> wants[2] = {{false}, {false}};
    std::atomic<int> entered{0};
    std::vector<std::thread> threads;
    for (int self = 0; self < 2; self++) {
        threads.emplace_back([&, self] {
            wants[self].store(true, std::memory_order_release); // STORE
            // FENCE
            if (!wants[1 - self].load(std::memory_order_acquire)) // LOAD
                entered++;
        });
    }
    for (auto &thread : threads)
        thread.join();
    std::cout << "entered: " << entered << std::endl;
}
