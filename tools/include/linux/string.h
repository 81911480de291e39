/* SPDX-License-Identifier: GPL-2.0-only */
/* As much of <linux/string.h> as the driver's portable files need in user space. */
#ifndef HOST_LINUX_STRING_H
#define HOST_LINUX_STRING_H

#include <string.h>

#endif
