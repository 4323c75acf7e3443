// A volatile descriptor is read by assignment of the whole struct.
#include <stdint.h>
struct status { uint32_t flags, index; };
struct dev { volatile uint32_t tail; volatile struct status status; };
int submit(struct dev *d, uint32_t tail) {
    d->tail = tail; // STORE
    struct status s = d->status; // LOAD
    return s.flags & 1;
}
