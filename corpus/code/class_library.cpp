// A class whose sleeper is a member of a base class, used through a template and a guard.
// flags: --one-thread Mailbox::receive
template <typename T> class Shared {
public:
    T get() const { return __atomic_load_n(&value_, __ATOMIC_ACQUIRE); } // LOAD
    void set(T value) { __atomic_store_n(&value_, value, __ATOMIC_RELEASE); } // STORE
    T swap(T value) { return __atomic_exchange_n(&value_, value, __ATOMIC_SEQ_CST); }

private:
    T value_{};
};

struct Sleeper {
    Shared<bool> asleep;
};

struct Nap {
    explicit Nap(Sleeper &who) : sleeper(who) { sleeper.asleep.set(true); }
    ~Nap() { sleeper.asleep.swap(false); }
    Sleeper &sleeper;
};

class Mailbox : Sleeper {
public:
    Mailbox();
    long receive();
    bool send(long letter);

private:
    Shared<long> letter_;
};

Mailbox::Mailbox() {}

long Mailbox::receive() {
    Nap nap(*this);
    // FENCE
    return letter_.get();
}

bool Mailbox::send(long letter) {
    letter_.swap(letter);
    return asleep.get();
}
