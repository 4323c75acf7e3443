// Atomics and lock guards of the C++ library.
#include <atomic>
#include <chrono>
#include <mutex>
#include <thread>

struct Settings { int width, height; };

class Screen {
public:
    void replace(int width);
    void replace_with_release(int width);
    int width() const;
    int width_with_acquire() const;
    void redraw();
    void redraw_unlocked();

private:
    std::atomic<Settings *> settings;
    std::mutex mutex;
    int frames;
};

void Screen::replace(int width) {
    settings.store(new Settings{width, 1}, std::memory_order_relaxed); // ruleid: relaxed-publish
}
void Screen::replace_with_release(int width) {
    settings.store(new Settings{width, 1}, std::memory_order_release);
}
int Screen::width() const {
    return settings.load(std::memory_order_relaxed)->width; // ruleid: relaxed-consume
}
int Screen::width_with_acquire() const { return settings.load(std::memory_order_acquire)->width; }

void Screen::redraw() {
    {
        std::lock_guard<std::mutex> guard(mutex);
        std::this_thread::sleep_for(std::chrono::milliseconds(++frames)); // ruleid: sleep-under-lock
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}
void Screen::redraw_unlocked() {
    std::unique_lock<std::mutex> guard(mutex);
    std::this_thread::sleep_for(std::chrono::milliseconds(++frames)); // ruleid: sleep-under-lock
    guard.unlock();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}
