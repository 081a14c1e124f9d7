"""Tables of results: described once, then shown, printed or exported."""
