# SPDX-License-Identifier: GPL-2.0-only
"""Run the driver in an arm64 kernel under QEMU, against a model of the panel."""
