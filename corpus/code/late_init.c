// `session_init` is called while others run, as its own load shows. `server_init` is not.
struct server {
    int sessions, closing, accepted, limit;
};

void server_init(struct server *server) {
    server->sessions = server->closing = server->limit = 0;
    server->accepted = server->limit;
}

int session_init(struct server *server) {
    server->sessions = 1; // STORE
    // FENCE
    return !__atomic_load_n(&server->closing, __ATOMIC_ACQUIRE); // LOAD
}

int server_close(struct server *server) {
    __atomic_store_n(&server->closing, 1, __ATOMIC_SEQ_CST);
    return !__atomic_load_n(&server->sessions, __ATOMIC_ACQUIRE);
}

int server_accept(struct server *server) {
    __atomic_store_n(&server->accepted, 1, __ATOMIC_RELEASE);
    return __atomic_load_n(&server->limit, __ATOMIC_ACQUIRE);
}
