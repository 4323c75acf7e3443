// Unseen code calls a virtual method of the object that it is given.
// no witness
#include <atomic>
#include <thread>
static std::atomic<int> sleeping, posted;
struct Listener { virtual void idle() = 0; }; void dispatch(Listener &);
namespace { struct Mine : Listener { int seen; void idle() override { seen = posted.load(); } }; } // LOAD
int main() {
    Mine m; std::thread t([] { posted = 1; return sleeping.load(); });
    sleeping.store(1, std::memory_order_release); // STORE
    dispatch(m); t.join();
}
