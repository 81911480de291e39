/* SPDX-License-Identifier: GPL-2.0-only */
/* As much of <linux/compiler_attributes.h> as our programs in user space need. */
#ifndef HOST_LINUX_COMPILER_ATTRIBUTES_H
#define HOST_LINUX_COMPILER_ATTRIBUTES_H

#define __always_unused		__attribute__((__unused__))
#define __printf(format, first)	__attribute__((__format__(printf, format, first)))

#endif
