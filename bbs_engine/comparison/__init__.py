"""Groups, failure modes, stress against strength, and the search for what explains a life."""
