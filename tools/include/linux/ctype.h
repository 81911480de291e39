/* SPDX-License-Identifier: GPL-2.0-only */
/* As much of <linux/ctype.h> as the driver's portable files need in user space. */
#ifndef HOST_LINUX_CTYPE_H
#define HOST_LINUX_CTYPE_H

#include <ctype.h>

#endif
