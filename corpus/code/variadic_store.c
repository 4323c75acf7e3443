// The flag's address passes through `va_arg`.
#include <stdarg.h>
#include <stdatomic.h>

static atomic_int ready, asleep;

static void raise_all(int count, ...) {
    va_list flags;
    va_start(flags, count);
    while (count--)
        atomic_store_explicit(va_arg(flags, atomic_int *), 1, memory_order_release); // STORE
    va_end(flags);
}

int post(void) {
    raise_all(1, &ready);
    // FENCE
    return atomic_load(&asleep); // LOAD
}

int may_sleep(void) {
    atomic_store(&asleep, 1);
    return !atomic_load(&ready);
}
