// Without its flag, clang compiles this as one thread.
// unknown: only with `-fopenmp`
static volatile int left, right;

int main(void) {
    int seen[2];
#pragma omp parallel sections
    {
#pragma omp section
        left = 1, seen[0] = right;
#pragma omp section
        right = 1, seen[1] = left;
    }
    return seen[0] + seen[1];
}
