# SPDX-License-Identifier: GPL-2.0-only

# Out of tree there is no Kconfig run to set this.
export CONFIG_HD44780_VT := m

obj-m += drivers/auxdisplay/hd44780_vt/
