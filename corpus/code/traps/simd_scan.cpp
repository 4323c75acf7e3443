// Reader flags are scanned with one unaligned vector load.
#include <atomic>
#include <immintrin.h>
static std::atomic<char> readers[16]; static std::atomic<int> writer;
int read_lock(int i) { readers[i] = 1; return writer; }
__attribute__((target("sse3"))) int write_lock() {
    writer.store(1, std::memory_order_release); // STORE
    return _mm_movemask_epi8(_mm_slli_epi16(_mm_lddqu_si128((const __m128i *)readers), 7)); // LOAD
}
