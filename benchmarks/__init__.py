"""The measurements behind docs/measurements.md: `python -m benchmarks.NAME`."""
