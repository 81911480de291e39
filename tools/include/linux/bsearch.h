/* SPDX-License-Identifier: GPL-2.0-only */
/* As much of <linux/bsearch.h> as the driver's portable files need in user space. */
#ifndef HOST_LINUX_BSEARCH_H
#define HOST_LINUX_BSEARCH_H

#include <stdlib.h>

#endif
