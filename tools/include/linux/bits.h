/* SPDX-License-Identifier: GPL-2.0-only */
/* As much of <linux/bits.h> as the driver's portable files need in user space. */
#ifndef HOST_LINUX_BITS_H
#define HOST_LINUX_BITS_H

#define BIT(n)			(1UL << (n))
#define GENMASK(high, low)	((BIT(high) << 1) - BIT(low))

#endif
