"""The measurements behind docs/performance.md and docs/accuracy.md: `python -m benchmarks.NAME`."""
