/* Runs a test in a fresh process, for tests that change or end theirs. */
#ifndef PROCESS_H
#define PROCESS_H

#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

static char **process_arguments;

/* The wait status of a child. */
static inline int await(pid_t child) {
    int status = -1;
    waitpid(child, &status, 0);
    return status;
}

/* A number from /proc/self/status. */
static inline long process_status(const char *field) {
    char line[256];
    long value = -1;
    FILE *file = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, file))
        if (!strncmp(line, field, strlen(field))) value = atol(line + strlen(field) + 1);
    fclose(file);
    return value;
}

/* In the first process, starts the program again to run `test` alone, with its standard error on `errors`, and returns
 * its wait status. A test that hangs ends by SIGALRM. `main` must set `process_arguments`. */
#define SPAWN(test, errors) spawn(test, #test, errors)
#define RUN_ALONE(test) CHECK(SPAWN(test, STDERR_FILENO) == 0)

static inline int spawn(void (*test)(void), const char *name, int errors) {
    const char *chosen = process_arguments[1];
    if (chosen) {
        if (strcmp(chosen, name)) return 0;
        check_test = name;
        check_failures = 0;
        alarm(600);
        test();
        exit(finish());
    }
    pid_t child = fork();
    if (child) return await(child);
    dup2(errors, STDERR_FILENO);
    execl(process_arguments[0], process_arguments[0], name, (char *)NULL);
    _exit(EXIT_FAILURE);
}

#endif
