// SPDX-License-Identifier: GPL-2.0-only
/*
 * Make one call while SIGALRM arrives every millisecond. Prints its result or
 * its error, and then how many signals were handled.
 *
 * The signal will "interrupt" the call, "restart" it, or "kill" the program.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/time.h>

#include "calls.h"

#define PERIOD_US	1000

enum { ARG_EFFECT = 1, ARG_CALL, ARG_PATH, ARG_TEXT };

static atomic_int signals;

static void count_signal(int number)
{
	signals += number == SIGALRM;
}

static void set_timer(long period_us)
{
	struct itimerval timer = { { 0, period_us }, { 0, period_us } };

	if (setitimer(ITIMER_REAL, &timer, NULL))
		err(1, "setitimer");
}

static ssize_t make_call(const char *name, const char *path, const char *text)
{
	int flags = strcmp(name, "sync-write") ? O_WRONLY : O_WRONLY | O_SYNC;
	int fd = must_open(path, strcmp(name, "read") ? flags : O_RDONLY);
	static char buffer[4096];

	if (!strcmp(name, "fsync") && write_text(fd, text) < 0)
		err(1, "write");

	set_timer(PERIOD_US);
	if (!strcmp(name, "write") || !strcmp(name, "sync-write"))
		return write_text(fd, text);
	if (!strcmp(name, "huge-write"))
		return write_huge(fd);
	if (!strcmp(name, "fsync"))
		return fsync(fd);
	if (!strcmp(name, "read"))
		return read(fd, buffer, sizeof(buffer));
	errx(2, "there is no call %s", name);
}

int main(int argc, char **argv)
{
	struct sigaction action = { .sa_handler = count_signal };
	ssize_t result;
	int error;

	if (argc <= ARG_PATH)
		errx(2, "usage: signalled interrupt|restart|kill CALL PATH [TEXT]");
	if (!strcmp(argv[ARG_EFFECT], "restart"))
		action.sa_flags = SA_RESTART;
	if (!strcmp(argv[ARG_EFFECT], "kill"))
		action.sa_handler = SIG_DFL;
	sigaction(SIGALRM, &action, NULL);

	result = make_call(argv[ARG_CALL], argv[ARG_PATH], argc > ARG_TEXT ? argv[ARG_TEXT] : "");
	error = errno;
	set_timer(0);

	if (result < 0)
		printf("%s %d\n", strerrorname_np(error), signals);
	else
		printf("%zd %d\n", result, signals);
	return EXIT_SUCCESS;
}
