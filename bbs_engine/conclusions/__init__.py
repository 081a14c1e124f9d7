"""What the data establish, once several models have competed for them."""
