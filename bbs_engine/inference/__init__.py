"""Bounds, tests, goodness of fit and nonparametric estimates."""
