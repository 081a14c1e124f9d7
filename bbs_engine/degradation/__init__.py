"""Life from degradation: when the paths that readings follow will cross a threshold."""
