// A library that is not meant for threads: none of its globals evidently races.
#include <stdlib.h>
#include <string.h>

static int count, capacity, verbose;
static char **names;

static int depth(const char *text) { return *text == '(' ? 1 + depth(text + 1) : 0; }

void names_set_verbose(int level) { verbose = level; }

int names_add(const char *name) {
    if (count == capacity) {
        capacity = 2 * capacity + 1;
        names = realloc(names, capacity * sizeof *names);
    }
    names[count++] = strdup(name);
    return verbose ? depth(name) : count;
}

int names_find(const char *name) {
    for (int i = 0; i < count; i++)
        if (!strcmp(names[i], name))
            return i;
    return -1;
}
