/* SPDX-License-Identifier: GPL-2.0-only */
/* As much of <linux/types.h> as the driver's portable files need in user space. */
#ifndef HOST_LINUX_TYPES_H
#define HOST_LINUX_TYPES_H

/* System headers still need the real one. */
#include_next <linux/types.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef int64_t s64;

#endif
