// The pair lies in the handler of an exception that the C++ library throws.
#include <array>
#include <atomic>
static std::atomic<int> sleeping, posted;
int post() { posted = 1; return sleeping; }
int rest() {
    try {
        return std::array<int, 1>{}.at(1);
    } catch (...) {
        sleeping.store(1, std::memory_order_release); // STORE
        // FENCE
        return posted.load(); // LOAD
    }
}
