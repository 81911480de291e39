// SPDX-License-Identifier: GPL-2.0-only
/* Write a text and exit, leaving the last close to a thread that the exit takes down. */
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "calls.h"

static void *idle(void *unused)
{
	pause();
	return unused;
}

int main(int argc, char **argv)
{
	const struct sched_param first = { .sched_priority = 1 };
	pthread_t thread;

	if (argc != 3)
		errx(2, "usage: threaded-write PATH TEXT");
	if (pthread_create(&thread, NULL, idle, NULL))
		errx(1, "cannot start a thread");

	/* On one CPU, this thread now finishes its exit before the other begins its own. */
	if (sched_setscheduler(0, SCHED_FIFO, &first))
		err(1, "sched_setscheduler");
	if (write_text(must_open(argv[1], O_WRONLY), argv[2]) < 0)
		err(1, "write");
	return EXIT_SUCCESS;
}
