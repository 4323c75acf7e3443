// A handler runs on the only thread, which sees its own stores in order.
#include <signal.h>

static volatile sig_atomic_t critical, deferred;

static void on_alarm(int number) {
    if (critical)
        deferred = 1;
    else
        deferred = 2;
}

int main(void) {
    signal(SIGALRM, on_alarm);
    critical = 1;
    int before = deferred;
    critical = 0;
    return before + deferred;
}
