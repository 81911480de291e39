/* SPDX-License-Identifier: GPL-2.0-only */
/* Newer kernels keep hex_to_bin() here. */
#include <linux/kernel.h>
