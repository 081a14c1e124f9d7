"""From a fitted life to a decision: forecasts, replacement, burn-in and test plans."""
