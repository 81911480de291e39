/* SPDX-License-Identifier: GPL-2.0-only */
/* As much of <linux/hrtimer.h> as the driver's portable files need in user space. */
#ifndef HOST_LINUX_HRTIMER_H
#define HOST_LINUX_HRTIMER_H

#include <time.h>

#include <linux/ktime.h>

#define HRTIMER_MODE_ABS	TIMER_ABSTIME

static inline int schedule_hrtimeout(const ktime_t *expires, int mode)
{
	struct timespec time = {
		.tv_sec = *expires / NSEC_PER_SEC,
		.tv_nsec = *expires % NSEC_PER_SEC,
	};

	return clock_nanosleep(CLOCK_MONOTONIC, mode, &time, NULL);
}

#endif
