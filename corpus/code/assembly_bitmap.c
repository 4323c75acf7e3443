// A bit number reaches past the word that the instruction names, and a load widens its byte.
static volatile unsigned long busy[2];
static volatile char closing;

int enter(void) {
    int seen;
    __asm__ volatile("btsq %1, %0" : "+m"(busy[0]) : "r"(70L) : "memory"); // STORE
    // FENCE
    __asm__ volatile("movzbl %1, %0" : "=r"(seen) : "m"(closing)); // LOAD
    return !seen;
}

int try_close(void) {
    closing = 1;
    __sync_synchronize();
    return !busy[1];
}
