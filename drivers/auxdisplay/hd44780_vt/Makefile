# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_HD44780_VT) += hd44780_vt.o

# From bytes to a screen, to a frame, to a script: plain functions over plain structs
hd44780_vt-y := parser.o unicode.o terminal.o vt100.o csi.o charlcd.o line.o values.o \
		screen.o screen-cursor.o screen-print.o charset.o render.o diff.o
# The device, its users and its hardware
hd44780_vt-y += module.o display.o properties.o chardev.o sysfs.o debugfs.o \
		refresh.o glass.o controller.o bus-gpio.o
hd44780_vt-$(if $(CONFIG_I2C),y) += bus-pcf8574.o

# Older kernels give $(src) relative to the source tree.
charset-dir := $(if $(filter /%,$(src)),,$(if $(wildcard $(src)/charset),,$(srctree)/))$(src)/charset
charset-lists := $(sort $(wildcard $(charset-dir)/*.txt))

quiet_cmd_charset = GEN     $@
      cmd_charset = LC_ALL=C $(AWK) -f $< $(charset-lists) > $@

$(obj)/charset-tables.h: $(charset-dir)/tables.awk $(charset-lists) FORCE
	$(call if_changed,charset)

$(obj)/charset.o: $(obj)/charset-tables.h
CFLAGS_charset.o := -I$(obj)
targets += charset-tables.h
