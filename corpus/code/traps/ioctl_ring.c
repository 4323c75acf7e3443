// A heap ring goes to the kernel through ioctl, as in vhost.
// no witness
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>
struct vring { volatile uint16_t avail_idx, used_flags; };
int main(void) {
    struct vring *v = calloc(1, 4096);
    ioctl(3, 0xAF11, v);
    v->avail_idx = 1; // STORE
    if (!v->used_flags) // LOAD
        write(4, "k", 1);
}
