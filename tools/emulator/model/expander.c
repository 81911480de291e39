// SPDX-License-Identifier: GPL-2.0-only
/* A PCF8574 between an I2C bus and the module's pins. */

#include "panel.h"

#define CLOCKS_PER_BYTE		9	/* with its acknowledge */

/* From the start condition to the acknowledge of the address and @bytes more. */
static s64 acknowledge_ns(unsigned int hz, unsigned int bytes)
{
	return div_s64((1 + CLOCKS_PER_BYTE * (1 + (s64)bytes)) * NSEC_PER_SEC, hz);
}

/* How long a message holds the bus, with its start and stop conditions. */
s64 sim_i2c_message_ns(unsigned int hz, unsigned int length)
{
	return acknowledge_ns(hz, length) + div_s64(NSEC_PER_SEC, hz);
}

/* The module's pins that are wired to these bits of the port. */
u32 sim_expander_pins(const struct sim_panel *panel, u8 port)
{
	u32 pins = 0;

	for (int bit = 0; bit < SIM_PORT_BITS; bit++)
		pins |= (port >> bit & 1U) << panel->hw.pin_of_port_bit[bit];

	return pins;
}

static u8 read_port(struct sim_panel *panel, u32 pins)
{
	u32 levels = sim_panel_sample(panel, pins);
	u8 port = 0;

	for (int bit = 0; bit < SIM_PORT_BITS; bit++)
		port |= (levels >> panel->hw.pin_of_port_bit[bit] & 1) << bit;

	return port;
}

void sim_expander_disconnect(struct sim_panel *panel)
{
	struct sim_expander *expander = &panel->expander;

	expander->connected = false;
	expander->unplugged |= expander->drop_power;
	sim_panel_rewire(panel);
}

static bool answers(const struct sim_expander *expander)
{
	return expander->connected && expander->powered;
}

static void count_transfer(struct sim_counters *counters, unsigned int bytes, s64 ns)
{
	counters->i2c_transfers++;
	counters->i2c_bytes += bytes;
	counters->i2c_busy_ns += ns;
	if (counters->i2c_longest_bytes < bytes)
		counters->i2c_longest_bytes = bytes;
	if (counters->i2c_longest_ns < ns)
		counters->i2c_longest_ns = ns;
}

/*
 * Play one message, which leaves the panel's clock at its end. Returns -ENXIO if the address is
 * not acknowledged, and -EIO if the chip is lost on the way.
 */
int sim_expander_transfer(struct sim_panel *panel, unsigned int hz, bool read, u8 *bytes,
			  unsigned int length)
{
	struct sim_expander *expander = &panel->expander;
	u32 pins = sim_expander_pins(panel, 0xff);
	int err = answers(expander) ? 0 : -ENXIO;
	s64 start = panel->now, ns;
	unsigned int done;

	for (done = 0; done < length && answers(expander); done++) {
		/* The port is read at the acknowledge before a byte, and set at the next. */
		sim_panel_advance(panel, start + acknowledge_ns(hz, done + !read));
		if (read)
			bytes[done] = read_port(panel, pins);
		else
			sim_panel_drive(panel, pins, pins, sim_expander_pins(panel, bytes[done]));

		if (expander->drop_in && !--expander->drop_in)
			sim_expander_disconnect(panel);
	}
	if (!err && done < length)
		err = -EIO;

	ns = sim_i2c_message_ns(hz, done + (err == -EIO));
	count_transfer(&panel->counters, done, ns);
	sim_panel_advance(panel, start + ns);

	return err;
}
