// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <errno.h>
#include <glob.h>
#include <grp.h>
#include <linux/major.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "diagnose.h"

/* Where misc devices have always had a fixed number for /dev/lcd. */
#define LCD_MINOR	156

static noreturn void advise(const char *advice)
{
	fprintf(stderr, "%s\n", advice);
	exit(EXIT_FAILURE);
}

static bool names_a_display(const char *modalias_path)
{
	FILE *file = fopen(modalias_path, "re");
	char alias[256];
	bool found;

	if (!file)
		return false;
	found = fgets(alias, sizeof(alias), file) &&
		(strstr(alias, "Chit,hd44780") || strstr(alias, "Cwinstar,ws0010"));
	fclose(file);
	return found;
}

static bool device_tree_has_display(void)
{
	bool found = false;
	glob_t aliases;

	glob("/sys/bus/{platform,i2c}/devices/*/modalias", GLOB_BRACE, NULL, &aliases);
	for (size_t i = 0; i < aliases.gl_pathc && !found; i++)
		found = names_a_display(aliases.gl_pathv[i]);
	globfree(&aliases);
	return found;
}

void fail_missing_display(const char *path)
{
	glob_t others;

	warnx("%s: no such display", path);
	if (!glob("/dev/lcd*", 0, NULL, &others)) {
		fputs("Choose one with -d:", stderr);
		for (size_t i = 0; i < others.gl_pathc; i++)
			fprintf(stderr, " %s", others.gl_pathv[i]);
		advise("");
	}
	if (!device_tree_has_display())
		advise("The device tree describes none. On a Raspberry Pi, add one of\n"
		       "  dtoverlay=hd44780-vt       (GPIO lines; see 'lcdctl wiring --help')\n"
		       "  dtoverlay=hd44780-vt-i2c   (I2C backpack)\n"
		       "to config.txt and reboot.");
	if (access("/sys/module/hd44780_vt", F_OK))
		advise("The driver is not loaded. Run 'sudo modprobe hd44780_vt'; if that fails,\n"
		       "'dkms status' tells whether it was built for this kernel.");
	advise("The driver is loaded but has not taken the display. For the reason, run\n"
	       "'sudo dmesg | grep hd44780_vt' and 'sudo cat /sys/kernel/debug/devices_deferred'.");
}

void fail_foreign_device(const char *path, const struct stat *node)
{
	if (S_ISREG(node->st_mode) && !strncmp(path, "/dev/lcd", strlen("/dev/lcd"))) {
		warnx("%s: an ordinary file, left by a write when there was no display", path);
		fprintf(stderr, "Run 'sudo rm %s' and reboot.\n", path);
		exit(EXIT_FAILURE);
	}
	if (node->st_rdev != makedev(MISC_MAJOR, LCD_MINOR) ||
	    access("/sys/bus/platform/drivers/hd44780", F_OK))
		errx(EXIT_FAILURE, "%s: not a display of the hd44780_vt driver", path);

	warnx("%s: the kernel's own hd44780 driver has this display", path);
	advise("Run 'sudo modprobe -r hd44780 hd44780_vt && sudo modprobe hd44780_vt'.\n"
	       "To make it last, change the overlay in config.txt to hd44780-vt, or put\n"
	       "'blacklist hd44780' in a file in /etc/modprobe.d.");
}

void fail_unreachable(const char *path)
{
	warnx("%s: the panel cannot be reached", path);
	advise("Check its power and cable, and a backpack's address with i2cdetect.\n"
	       "The driver keeps the screen, and draws it when the panel is back.");
}

void fail_access(const char *path)
{
	const struct group *group;
	struct stat node;

	if (errno == ENODEV)
		errx(EXIT_FAILURE, "%s: the display has been removed", path);
	if (errno != EACCES)
		err(EXIT_FAILURE, "%s", path);

	warn("%s", path);
	group = stat(path, &node) || !node.st_gid ? NULL : getgrgid(node.st_gid);
	if (!group || group_member(group->gr_gid))
		advise(strstr(path, "/lcd") ?
		       "No udev rule opens it to you. Use sudo, or install the package." :
		       "Use sudo.");
	fprintf(stderr, "Run 'sudo usermod -aG %s $USER' and log in again.\n", group->gr_name);
	exit(EXIT_FAILURE);
}
