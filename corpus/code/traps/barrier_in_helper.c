// The plain store and its barrier end one helper, and the plain load follows in the caller.
struct filter { unsigned in_use; int installed; };
static void mark(struct filter *f) {
    f->in_use++; // STORE
    __asm__ volatile("" ::: "memory");
    // FENCE
}
int enter(struct filter *f) {
    mark(f);
    return f->installed != 0; // LOAD
}
static int is_idle(struct filter *f) { return f->in_use % 2 == 0; }
int uninstall(struct filter *f) {
    f->installed = 0;
    __sync_synchronize();
    return is_idle(f);
}
