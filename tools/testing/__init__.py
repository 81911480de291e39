# SPDX-License-Identifier: GPL-2.0-only
"""The end-to-end tests and the benchmark."""
