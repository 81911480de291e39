// SPDX-License-Identifier: GPL-2.0-only

#include <linux/module.h>

MODULE_DESCRIPTION("KUnit tests for the hd44780_vt driver");
MODULE_LICENSE("GPL");
