// `session_init` is called while others run, as its own load shows. `server_init` is not.
struct server {
    int sessions, closing, accepted;
};

void server_init(struct server *server) {
    server->sessions = server->closing = 0;
    server->accepted = 0;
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
