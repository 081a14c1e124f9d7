"""Speed, memory and validation runs. Each is started as `python -m benchmarks.NAME` and prints a Markdown table."""
