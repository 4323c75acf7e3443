// Assigning a `volatile` struct is a racing copy.
struct position {
    int x, y, z;
};

static volatile struct position leader, follower;

int lead(struct position next) {
    leader = next; // STORE
    // FENCE
    struct position seen = follower; // LOAD
    return seen.x;
}

int follow(struct position next) {
    follower = next;
    __sync_synchronize();
    struct position seen = leader;
    return seen.x;
}
